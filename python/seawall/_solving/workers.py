"""Runs jobs on local processes or on a Dask cluster, so that whatever befalls one leaves the others alone."""

import concurrent.futures
import contextlib
import os
import pickle
import queue
import threading
import time
import uuid
from collections.abc import Callable, Generator, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from seawall._arguments import wrong_kind

Answer = TypeVar("Answer")
#: As each job ends: its place in the list, and its answer or why it has none.
Finished: TypeAlias = Generator[tuple[int, Answer | BaseException], None, None]
#: In seconds, how often a worker looks for the process that started it, and how often a wait for Dask looks up.
PARENT_INTERVAL, DASK_INTERVAL = 0.5, 0.01


def locally(jobs: Sequence[Callable[[], Answer]], workers: int) -> Finished[Answer]:
    # A pool for each process, so that one that dies takes no other job with it.
    idle: queue.SimpleQueue[Any] = queue.SimpleQueue()
    pools = [_pool() for _ in range(workers)]
    for pool in pools:
        idle.put(pool)

    def run(job: Callable[[], Answer]) -> Answer | BaseException:
        pool = idle.get()
        try:
            answer: Answer = pool.submit(job).result()
            return answer
        except BaseException as error:
            pool.shutdown(kill_workers=True)
            pools.append(pool := _pool())
            return error
        finally:
            idle.put(pool)

    threads = concurrent.futures.ThreadPoolExecutor(workers)
    try:
        futures = {threads.submit(run, job): k for k, job in enumerate(jobs)}
        for future in concurrent.futures.as_completed(futures):
            yield futures[future], future.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for pool in list(pools):
            pool.shutdown(kill_workers=True)


def _pool() -> Any:
    import loky

    return loky.ProcessPoolExecutor(1, initializer=_end_with, initargs=(os.getpid(),))


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end its workers, so each watches for that itself."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(PARENT_INTERVAL)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def demand_client(client: Any) -> None:
    if not hasattr(client, "nthreads"):
        raise wrong_kind("the client", client, "give a distributed.Client, or leave it out to work on this machine")


def on_dask(
    jobs: Sequence[Callable[[], Answer]], client: Any, go_on: Callable[[], bool] = lambda: True
) -> Finished[Answer]:
    """`go_on` is asked often, even if the cluster is busy with other work. Once it says no, the rest is cancelled."""
    import cloudpickle
    import distributed

    # Dask gets bytes, so that a job that cannot be pickled or unpickled fails alone.
    parcels = {}
    for k, job in enumerate(jobs):
        if not go_on():
            return
        try:
            parcels[k] = cloudpickle.dumps(job)
        except (Exception, SystemExit) as error:
            yield k, error
    # Dask blames a crash on all that the worker held. Only a job that crashes one by itself is at fault.
    suspects = []
    with contextlib.closing(_together(parcels, client, go_on)) as running:
        for k, answer in running:
            if isinstance(answer, distributed.KilledWorker):
                suspects.append(k)
            else:
                yield k, answer
    for k in suspects:
        yield from _together({k: parcels[k]}, client, go_on)


def _together(parcels: Mapping[int, bytes], client: Any, go_on: Callable[[], bool]) -> Finished[Any]:
    import distributed

    futures = {client.submit(_open, parcel, key=f"seawall-{uuid.uuid4().hex}"): k for k, parcel in parcels.items()}
    try:
        ended = distributed.as_completed(list(futures), loop=client.loop)
        while futures and go_on():
            if not ended.has_ready():
                time.sleep(DASK_INTERVAL)
                continue
            future = next(ended)
            try:
                answer = pickle.loads(future.result())
            except Exception as error:
                answer = error
            k = futures.pop(future)
            # Dask would run the job again if the worker that keeps its answer died.
            future.release()
            yield k, answer
    finally:
        client.cancel(list(futures))


def _open(parcel: bytes) -> bytes:
    try:
        return pickle.dumps(pickle.loads(parcel)())
    except (SystemExit, KeyboardInterrupt) as error:
        # These would end the worker.
        raise RuntimeError(repr(error)) from error
