"""Test the true B10 life in many samples at once, by code of its own."""

import numpy as np


def roots(age, failed, x, log_b10, stopped):
    """The statistics of Wald, r and r*, if B10 at x = 0 is exp(log_b10)."""
    y = np.log(age) - log_b10  # so the hypothesis is c0 = -ln(-ln 0.9)
    a = np.stack(np.broadcast_arrays(y, -1.0, -x), axis=-1)  # z = a . theta
    e = np.array([1.0, 0, 0])

    def parts(theta):  # each unit's log-likelihood and score; the information
        z, shape = np.vecdot(a, theta[:, None]), theta[:, :1]
        each = failed * (np.log(shape) + z) - np.exp(z)
        score = (failed - np.exp(z))[..., None] * a + (failed / shape)[..., None] * e
        j = (np.exp(z)[..., None] * a).mT @ a
        j[:, 0, 0] += failed.sum(axis=1) / theta[:, 0] ** 2
        return each, score, j

    def climb(theta, free):  # Newton's method, with long steps cut short
        for _ in range(100):
            _, score, j = parts(theta)
            g = score.sum(axis=1)[:, free]
            step = np.linalg.solve(j[:, free][..., free], g[..., None])[..., 0]
            size = np.sqrt(abs(np.vecdot(step, g)))
            theta[:, free] += step / (1 + size[:, None])
            if size.max() < 1e-9:
                return theta
        raise RuntimeError("a sample has no estimate")

    start = np.tile([1.0, -np.log(-np.log(0.9)), -3.0], (len(y), 1))
    held = climb(start, [0, 2])
    best = climb(held.copy(), [0, 1, 2])
    (l1, s1, j1), (l0, s0, j0) = parts(best), parts(held)
    gap = best[:, 1] - held[:, 1]
    r = np.sign(gap) * np.sqrt(2 * (l1 - l0).sum(axis=1))
    if stopped == "time":  # Severini
        change, d1, d0 = np.vecdot(s1.mT, (l1 - l0)[:, None]), s1.mT @ s1, s1.mT @ s0
    else:  # Fraser, Reid and Wu
        u0 = s0.sum(axis=1)
        change, d1 = held[:, :1] * u0, best[:, :1, None] * j1
        d0 = held[:, :1, None] * j0 - u0[..., None] * e
    d0[..., 1] = change
    det = np.linalg.det
    u = det(d0) / det(d1) * np.sqrt(det(j1) / det(j0[:, ::2, ::2]))
    log_ratio = gap / best[:, 0]  # ln(estimated B10 / true B10)
    row = np.stack([-log_ratio, 1 + 0 * gap, 0 * gap], axis=-1)
    error = np.sqrt(np.vecdot(row, np.linalg.solve(j1, row[..., None])[..., 0]))
    return gap / error, r, r + np.log(u / r) / r
