"""Writes kernel.csv: log G by plain Fourier inversion in 60-digit arithmetic, with mpmath.

Each line is: states, the rates by row, means, sigmas, the reading, then log G by row, all for an
interval of 1. Run: python3 kernel.py > kernel.csv
"""

import mpmath as mp

mp.mp.dps = 60


def line(rates, means, sigmas, theta, readings):
    n = len(means)
    tilted = [h + theta * s * s for h, s in zip(means, sigmas, strict=True)] + readings
    step = 2 * mp.pi / (max(tilted) - min(tilted) + 18 * max(sigmas))
    sums = [mp.zeros(n) for _ in readings]
    for k in range(int(16 / min(sigmas) / step)):
        s = mp.mpc(theta, k * step)
        a = mp.matrix(rates)
        for i in range(n):
            a[i, i] = s * means[i] + (s * sigmas[i]) ** 2 / 2 - mp.fsum(rates[i])
        transform = mp.expm(a) * (step / mp.pi / (1 if k else 2))
        sums = [total + transform * mp.exp(-s * x) for total, x in zip(sums, readings, strict=True)]
    for total, x in zip(sums, readings, strict=True):
        logs = [float(mp.log(total[i, j].real)) for i in range(n) for j in range(n)]
        print(*[n, *sum(rates, []), *means, *sigmas, x, *logs], sep=",", flush=True)


print("# Written by kernel.py, which describes the columns.")
rare = [[0, 1e-6, 0], [1e-6, 0, 1e-6], [0, 1e-6, 0]]
line(rare, [0, 150, 300], [1, 1, 1], 0, [0.3, 7, 100, 156, 220, 299])
line(rare, [0, 150, 300], [1, 1, 1], 30, [330])
flicker = [[0, 100, 0], [30, 0, 1e-6], [0, 1e-5, 0]]
line(flicker, [0, 0.01, 60], [1, 1.5, 1], 0, [-3, 9, 14, 40, 61])
cycle = [[0, 2, 0, 0], [0, 0, 0.01, 0], [0, 0, 0, 40], [1e-4, 0, 0, 0]]
line(cycle, [0, 25, 5, 12], [1, 1, 3, 2], 0, [-8, 2, 17, 24, 33])
line(cycle, [0, 25, 5, 12], [1, 1, 3, 2], -10, [-90])
