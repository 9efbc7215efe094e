# A thin front for CMake. `make` builds, `make run` solves an example, `make test` runs the tests.

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
TOOLS := $(BUILD)/tools

TEST_FLAGS := -DSEAWALL_TESTS=ON -DSEAWALL_PYTHON=ON -DPython_EXECUTABLE=$(abspath $(TOOLS))/bin/python

.PHONY: all run test sanitize sanitize-threads fuzz study bench lint format install clean

all:
	@scripts/install-system-packages build
	cmake -S . -B $(BUILD) $(CMAKE_FLAGS)
	cmake --build $(BUILD) --target seawall_command --parallel $(JOBS)

run: all
	$(BUILD)/seawall solve examples/induced-demand.lp

test: $(TOOLS)/installed
	@scripts/install-system-packages build test browser
	cmake -S . -B $(BUILD) $(TEST_FLAGS) $(CMAKE_FLAGS)
	cmake --build $(BUILD) --parallel $(JOBS)
	ctest --test-dir $(BUILD) --output-on-failure --no-tests=error --parallel $(JOBS)

# The quick tests under the address and undefined-behaviour sanitizers.
sanitize:
	@scripts/install-system-packages build test
	cmake -S . -B $(BUILD)/sanitize -DSEAWALL_TESTS=ON \
	  -DCMAKE_CXX_FLAGS_RELEASE="-Og -g1 -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all"
	cmake --build $(BUILD)/sanitize --target unit_tests --parallel $(JOBS)
	ctest --test-dir $(BUILD)/sanitize --output-on-failure --no-tests=error --parallel $(JOBS) \
	  -E 'Package|property_tests|CannotSlip|OneFault.*/([0-35-9]|1[01])$$'

# Solves on up to eight threads, under the thread sanitizer.
sanitize-threads:
	@scripts/install-system-packages build test
	cmake -S . -B $(BUILD)/threads -DSEAWALL_TESTS=ON -DCMAKE_CXX_FLAGS_RELEASE="-Og -g1 -fsanitize=thread"
	cmake --build $(BUILD)/threads --target thread_tests --parallel $(JOBS)
	cd $(BUILD)/threads/tests && TSAN_OPTIONS=halt_on_error=1 ./thread_tests

fuzz:
	@scripts/install-system-packages build fuzz
	JOBS=$(JOBS) scripts/fuzz $(BUILD)/fuzz $(or $(SECONDS),600)

study: all $(TOOLS)/installed
	$(TOOLS)/bin/python bench/study.py --seawall $(BUILD)/seawall --out $(BUILD)/bench $(ARGS)

bench: all
	python3 bench/speed.py --seawall $(BUILD)/seawall --out $(BUILD)/bench $(ARGS)

lint: $(TOOLS)/installed
	@scripts/install-system-packages build test lint
	cmake -S . -B $(BUILD)/lint $(TEST_FLAGS) -DSEAWALL_UNITY=OFF $(CMAKE_FLAGS)
	PATH="$(abspath $(TOOLS))/bin:$$PATH" scripts/lint $(BUILD)/lint $(JOBS)

format: $(TOOLS)/installed
	git ls-files -co --exclude-standard '*.cpp' '*.hpp' | xargs $(TOOLS)/bin/clang-format -i
	$(TOOLS)/bin/ruff format

install: all
	cmake --install $(BUILD) $(if $(PREFIX),--prefix $(PREFIX))

clean:
	rm -rf $(BUILD)

$(TOOLS)/installed: scripts/requirements.txt
	@scripts/install-system-packages build python
	python3 -m venv $(TOOLS)
	$(TOOLS)/bin/pip install --quiet --requirement $<
	touch $@
