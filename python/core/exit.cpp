// A MIP solver that was stopped may still be at work when Python exits (see mip/watchdog.hpp). The module's statics are
// therefore never destroyed: then nothing waits for that solver, and nothing that it uses is taken from under it.
// The linker sends here each call that would have a destructor run at exit.

// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" int __wrap___cxa_atexit(void (* /*destroy*/)(void*), void* /*object*/, void* /*module*/) { return 0; }
