"""The checks of the notebook qin_wu_xie."""

from typing import Any

import numpy as np

from weibnb.kit import number, refuted


def claims(
    report: Any,
    coverage: Any,
    covered: Any,
    curves: Any,
    envelope: Any,
    envelope_scales: Any,
    grid: Any,
    papers_example: Any,
    papers_model: Any,
    scale: Any,
    shape: Any,
    study: Any,
    t: Any,
    temporary_scale: Any,
    tested: Any,
    truth: Any,
) -> Any:
    every_size = np.arange(3, 71)
    exact = covered(every_size)
    enough = every_size[exact >= coverage]
    reach = f"for n = {enough[0]} to {enough[-1]} only" if len(enough) else "for no sample size"
    finding = (
        f"At shape {shape:g}, the envelope covers {coverage:.2%} of minima or more {reach}. Over n = 3 to 70 it covers "
        f"{exact.mean():.1%}, and at n = 70 it covers {exact[-1]:.0%}."
    ).replace(".00%", "%")
    report.check.claim(
        "almost all minima lie under the envelope, for three lives or more",
        exact.mean() >= coverage,
        finding,
        comparable=shape == 2 and coverage == 0.99,
        note="Eq. 6 falls to zero at n = 70, where the smallest life is still above the location in every sample.",
    )
    report.check.claim(
        "the envelope serves very small samples, down to three lives",
        exact[:8].min() >= coverage,
        f"It covers at least {exact[:8].min():.2%} of minima for n = 3 to 10.",
        comparable=shape == 2 and coverage == 0.99,
    )
    below = study.resample("location below the truth").mean.droplevel(["shape", "scale", "location", "method"])
    bold = below.index[refuted(below - coverage)]
    report.check.claim(
        "the estimated location is cautious, lying below the true one",
        not len(bold),
        f"It is below in less than {coverage:.0%} of samples at {len(bold)} of {len(tested)} sizes"
        + (f", the first being n = {bold[0]}." if len(bold) else "."),
        comparable=papers_model and coverage == 0.99 and tested == every_size.tolist(),
        note="The generous temporary scale protects small samples, but nothing is subtracted at n = 70.",
    )
    report.check.claim(
        "the example's temporary scale is above the true scale",
        temporary_scale > scale,
        f"It is {number(temporary_scale)}, against {scale:g}.",
        comparable=papers_model and papers_example,
    )
    distance = {name: np.abs(curve.cdf(grid) - truth.cdf(grid)).max() for name, curve in curves.items()}
    report.check.claim(
        "in the example, the three-parameter fit is nearer the truth than the two-parameter fit",
        distance["three-parameter"] < distance["two-parameter"],
        f"Their largest errors in F are {distance['three-parameter']:.3f} and {distance['two-parameter']:.3f}.",
        comparable=papers_model and papers_example,
    )
    located = t.min() - envelope(len(t), np.unique(envelope_scales))
    report.check.claim(
        "a larger scale in Eq. 7 gives a smaller location",
        (np.diff(located) < 0).all(),
        f"The scales of Fig. 5 put the example's location at {', '.join(map(number, located))}.",
        comparable=papers_example and len(located) > 1,
    )
    report.scorecard()
    return finding
