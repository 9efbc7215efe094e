"""Runs jobs on local processes or on a Dask cluster, so that whatever befalls one leaves the others alone."""

import concurrent.futures
import contextlib
import pickle
import queue
import uuid
from collections.abc import Callable, Generator, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

Answer = TypeVar("Answer")
#: As each job ends: its place in the list, and its answer or why it has none.
Finished: TypeAlias = Generator[tuple[int, Answer | BaseException], None, None]


def locally(jobs: Sequence[Callable[[], Answer]], workers: int) -> Finished[Answer]:
    import loky

    # A pool for each process, so that one that dies takes no other job with it.
    idle: queue.SimpleQueue[Any] = queue.SimpleQueue()
    pools = [loky.ProcessPoolExecutor(1) for _ in range(workers)]
    for pool in pools:
        idle.put(pool)

    def run(job: Callable[[], Answer]) -> Answer | BaseException:
        pool = idle.get()
        try:
            answer: Answer = pool.submit(job).result()
            return answer
        except BaseException as error:
            pool.shutdown(kill_workers=True)
            pools.append(pool := loky.ProcessPoolExecutor(1))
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


def on_dask(jobs: Sequence[Callable[[], Answer]], client: Any) -> Finished[Answer]:
    import cloudpickle
    import distributed

    # Dask gets bytes, so that a job that cannot be pickled or unpickled fails alone.
    parcels = {}
    for k, job in enumerate(jobs):
        try:
            parcels[k] = cloudpickle.dumps(job)
        except (Exception, SystemExit) as error:
            yield k, error
    # Dask blames a crash on all that the worker held. Only a job that crashes one by itself is at fault.
    suspects = []
    with contextlib.closing(_together(parcels, client)) as running:
        for k, answer in running:
            if isinstance(answer, distributed.KilledWorker):
                suspects.append(k)
            else:
                yield k, answer
    for k in suspects:
        yield from _together({k: parcels[k]}, client)


def _together(parcels: Mapping[int, bytes], client: Any) -> Finished[Any]:
    import distributed

    futures = {client.submit(_open, parcel, key=f"seawall-{uuid.uuid4().hex}"): k for k, parcel in parcels.items()}
    try:
        for future in distributed.as_completed(list(futures), loop=client.loop):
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
