"""What Lim and Kim leave open."""

from ...findings.readings import Choice

WANDERING = {
    "quadrature": Choice(
        "scale_cutoff",
        "How far does NB's chain wander, in true scales?",
        {
            3.0: "NB wanders to 3 scales",
            1.25: "NB wanders to 1.25 scales",
            2.0: "NB wanders to 2 scales",
            5.0: "NB wanders to 5 scales",
        },
        "It names Metropolis–Hastings, and gives no start, step or length.",
        guided=True,
    ),
    "metropolis": Choice(
        "chain_step",
        "How long are the steps of NB's chain?",
        {1.0: "NB's steps are 1", 0.1: "NB's steps are 0.1", 0.3: "NB's steps are 0.3"},
        "It names Metropolis–Hastings, and gives no start, step or length.",
        guided=True,
    ),
}


def choices(sampler: str) -> list[Choice]:
    """The open choices, for a study whose posteriors come from "quadrature" or from "metropolis"."""
    return [
        Choice(
            "bayes_estimate",
            "How does Bayes estimate B10?",
            {"plug_in": "B10 of the mean parameters", "mean": "Bayes by mean B10", "log_mean": "NB by mean ln B10"},
            "Its third step estimates the parameters, and computes B10 from those.",
        ),
        WANDERING[sampler],
        Choice(
            "regress",
            "Which way does LSE regress?",
            {"y_on_x": "LSE of height on time", "x_on_y": "LSE of time on height"},
            "Eq. 5 squares the misses in height, though common software does the reverse.",
        ),
        Choice(
            "positions",
            "Which plotting positions does LSE use?",
            {"benard": "LSE by median ranks", "mean": "LSE by mean ranks", "hazen": "LSE by midpoint ranks"},
            "It does not say. Median ranks are the commonest.",
        ),
        Choice(
            "censoring",
            "When does a test stop?",
            {
                "at_failure": "stop at a set failure",
                "at_next_failure": "stop just before the next",
                "at_time": "stop at a set time",
            },
            "It fixes the share of units that fail. Stopping at a set failure is the usual way to do that, and a set "
            "time does it only on average.",
            crossed=False,
        ),
        Choice(
            "best_by",
            "Which score makes a method best?",
            {"mse": "best by MSE", "both": "best by MSE and D"},
            "It ranks by MSE and D, and does not say how it joins them. MSE already counts the bias that D measures.",
            crossed=False,
        ),
        Choice(
            "too_low_against",
            "What is a low prior better than?",
            {
                "high": "low against high, overall",
                "each_high": "low against high, each pair",
                "truth": "low against the true prior",
            },
            "Its results compare too low with too high. Its conclusion, taken to the letter, compares too low with the "
            "true value.",
            crossed=False,
        ),
        Choice(
            "symbol_rule",
            "What earns a symbol in Table 3?",
            {"worse": "symbols by the worse score", "average": "symbols by both scores", "mse": "symbols by MSE"},
            "It says only that they rest on the mean MSE and D.",
            guided=True,
            crossed=False,
        ),
    ]
