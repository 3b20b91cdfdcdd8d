# PyOpenCL's sum and scan for compute.js. Prints the times of each in milliseconds, as JSON.
import json
import sys
import time

import numpy
import pyopencl
import pyopencl.array
import pyopencl.scan

length, repeats = map(int, sys.argv[1:])
queue = pyopencl.CommandQueue(pyopencl.create_some_context(interactive=False))
words = numpy.random.default_rng(1).integers(0, 2**32, length, dtype=numpy.uint32)
floats = pyopencl.array.to_device(queue, (words / 2**32).astype(numpy.float32))
source = pyopencl.array.to_device(queue, words)
target = pyopencl.array.empty_like(source)
scan = pyopencl.scan.InclusiveScanKernel(queue.context, numpy.uint32, "a + b", neutral="0")


def times_of(work):
    times = []
    for _ in range(repeats + 1):
        began = time.perf_counter()
        work()
        queue.finish()
        times.append(1000 * (time.perf_counter() - began))
    return times[1:]


results = {
    "sum": times_of(lambda: pyopencl.array.sum(floats).get()),
    "scan": times_of(lambda: scan(source, target, queue=queue)),
}
assert (target.get() == numpy.cumsum(words, dtype=numpy.uint32)).all()
print(json.dumps(results))
