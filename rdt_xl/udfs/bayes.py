"""Bayesian plans, and the priors that they need."""

from typing import Annotated

from rdt_xl.planning import wording
from rdt_xl.solver import bayes, bayes_two_stage, priors
from rdt_xl.udfs import vocabulary as v
from rdt_xl.udfs.catalogue import worksheet_function
from rdt_xl.udfs.kinds import Answer, Choice, Field, Fields, ListOf, Number

CATEGORY = "Bayesian plans"

_PASS_AT_R0 = Field(
    "pass_prob_at_R0", "Chance that a product exactly at R0 passes.", "pass_probability"
)
_BETA_FIELDS = (
    Field("a", "a of the Beta law."),
    Field("b", "b of the Beta law."),
    Field("mean", "Its mean reliability."),
)
_PriorField = Annotated[str, Fields(*_BETA_FIELDS, Field("variance", "Its variance."))]


def _worth(prior: priors.BetaPrior) -> str:
    return (
        f"Beta({prior.a:.6g}, {prior.b:.6g}) weighs about as much as {prior.a + prior.b:,.6g} "
        "units tested to the target life."
    )


@worksheet_function(CATEGORY, whole_range=bayes_two_stage.paper_second_lengths)
def RDT_BAYES_K(
    n0: v.Units, a: v.PriorA, b: v.PriorB, beta: v.Shape, R0: v.Reliability, CL: v.Confidence
) -> float:
    """The paper's stage-2 length in target lives (stage 1 is 1). A pass does not give confidence
    CL: its 90% example (k = 1.58) attains 49.5%. RDT_BAYES_AUDIT gives the real figure;
    RDT_BAYES_TWO_STAGE gives the strict plan (1.99 and 2.87 there).

    The paper's criterion adds two posterior probabilities that are conditional on different
    outcomes, so their sum is not the probability of anything.

    Example: =RDT_BAYES_K(5,2,1,2,0.9,0.9) gives 1.5804
    """
    return bayes_two_stage.paper_second_length(
        units=n0, prior_a=a, prior_b=b, shape=beta, reliability=R0, confidence=CL
    )


@worksheet_function(CATEGORY)
def RDT_BAYES_ZERO_K(
    n0: v.Units, a: v.PriorA, b: v.PriorB, beta: v.Shape, R0: v.Reliability, CL: v.Confidence
) -> float:
    """Length of the Bayesian zero-failure test, in target lives; 0 if the prior alone reaches CL.

    Example: =RDT_BAYES_ZERO_K(5,2,1,2,0.9,0.9) gives 1.9927
    """
    return bayes.zero_failure_length(
        units=n0, prior_a=a, prior_b=b, shape=beta, reliability=R0, confidence=CL
    )


@worksheet_function(CATEGORY)
def RDT_BAYES_TWO_STAGE(
    n0: v.Units,
    a: v.PriorA,
    b: v.PriorB,
    beta: v.Shape,
    R0: v.Reliability,
    CL: v.Confidence,
    field: Annotated[str, Fields(v.K1, v.K2, v.EXPECTED_K, _PASS_AT_R0)] = "",
) -> Answer:
    """The strict Bayesian two-stage plan: each way of passing leaves confidence CL.

    Example: =RDT_BAYES_TWO_STAGE(5,2,1,2,0.9,0.9,"k2") gives 2.8747
    """
    plan = bayes_two_stage.strict_plan(
        units=n0, prior_a=a, prior_b=b, shape=beta, reliability=R0, confidence=CL
    )

    def note() -> str:
        if plan.first_length == 0:
            return (
                f"The prior alone gives {wording.percent(CL)} confidence, so no test is called "
                "for. The claim then rests wholly on the prior."
            )
        rule = wording.two_stage_rule(n0, plan.first_length, plan.second_length)
        return f"{rule} Either pass gives {wording.percent(CL)} confidence, if the prior is right."

    return Answer(plan, note)


@worksheet_function(CATEGORY)
def RDT_BAYES_AUDIT(
    n0: v.Units,
    a: v.PriorA,
    b: v.PriorB,
    beta: v.Shape,
    R0: v.Reliability,
    k1: v.FirstLength,
    k2: v.SecondLength,
    field: Annotated[
        str,
        Fields(
            Field("confidence_stage1", "Confidence in R0 after a pass in stage 1."),
            Field("confidence_stage2", "Confidence in R0 after a pass in stage 2."),
            Field("confidence_given_pass", "Confidence in R0, knowing only that the test passed."),
            _PASS_AT_R0,
            v.EXPECTED_K,
            Field(
                "expected_k_prior",
                "Expected length in target lives, averaged over the prior.",
                "expected_length_under_prior",
            ),
        ),
    ] = "",
) -> Answer:
    """The confidence that passing any two-stage plan really gives, under a Beta prior.

    Example: =RDT_BAYES_AUDIT(5,2,1,2,0.9,1,1.5804,"confidence_given_pass") gives 0.4954
    """
    audit = bayes_two_stage.audit(
        units=n0,
        prior_a=a,
        prior_b=b,
        shape=beta,
        reliability=R0,
        first_length=k1,
        second_length=k2,
    )
    return Answer(
        audit,
        lambda: (
            f"A pass gives {wording.percent_down(audit.confidence_given_pass)} confidence in "
            f"{wording.percent(R0)} reliability: {wording.percent_down(audit.confidence_stage1)} "
            f"in stage 1 and {wording.percent_down(audit.confidence_stage2)} in stage 2, if the "
            "prior is right."
        ),
    )


@worksheet_function(CATEGORY)
def RDT_BAYES_POSTERIOR(
    n0: v.Units,
    a: v.PriorA,
    b: v.PriorB,
    beta: v.Shape,
    k: Annotated[float, Number("length", "Target lives that the unfailed units survived.")],
    failures: Annotated[float, Number("failures", "Units that failed by the target life.")],
    field: Annotated[str, Fields(*_BETA_FIELDS)] = "",
) -> Answer:
    """The Beta law of reliability after a test, which is the prior for the next one.

    Example: =RDT_BAYES_POSTERIOR(5,2,1,2,2,1,"a") gives 18
    """
    law = bayes.posterior(units=n0, prior_a=a, prior_b=b, shape=beta, length=k, failures=failures)
    return Answer(law, lambda: f"{_worth(law)} Use it as the prior for the next test.")


@worksheet_function(CATEGORY)
def RDT_BAYES_UNITS(
    a: v.PriorA,
    b: v.PriorB,
    R0: v.Reliability,
    CL: v.Confidence,
    c: v.FailuresAllowed = 0,
    rule: Annotated[
        str,
        Choice(
            "rule",
            '"observed": CL holds even with all c failures. "pass": CL holds knowing only that '
            "the test passed, which takes fewer units.",
            bayes.RULES,
        ),
    ] = "observed",
) -> int:
    """Units for a Bayesian pass/fail test.

    If the prior is enough without a single success, the result is c.

    Example: =RDT_BAYES_UNITS(1,1,0.8,0.95,2) gives 29
    """
    return bayes.required_units(
        prior_a=a, prior_b=b, reliability=R0, confidence=CL, failures=c, rule=rule
    )


@worksheet_function(CATEGORY)
def RDT_PRIOR_EXPERT(
    low: Annotated[float, Number("low", "Lowest credible reliability at the target life.")],
    likely: Annotated[float, Number("likely", "Most likely reliability.")],
    high: Annotated[float, Number("high", "Highest credible reliability.")],
    field: _PriorField = "",
) -> Answer:
    """A Beta prior from an expert's lowest, most likely and highest reliability.

    Example: =RDT_PRIOR_EXPERT(0.8,0.85,0.97,"mean") gives 0.8617
    """
    prior = priors.from_expert(low=low, likely=likely, high=high)
    return Answer(prior, lambda: f"{_worth(prior)} Use it only if the opinion is worth that much.")


@worksheet_function(CATEGORY)
def RDT_PRIOR_SUBSYSTEMS(
    units: Annotated[list[float], ListOf(Number("units", "Units tested, for each subsystem."))],
    failures: Annotated[list[float], ListOf(Number("failures", "Failures, for each subsystem."))],
    field: _PriorField = "",
) -> Answer:
    """A Beta prior for a system that needs all its subsystems, from their own pass/fail tests.

    Example: =RDT_PRIOR_SUBSYSTEMS({20;30;100},{0;1;4},"mean") gives 0.8468
    """
    prior = priors.from_subsystems(units=units, failures=failures)
    return Answer(prior, lambda: f"{_worth(prior)} It takes the subsystems to fail independently.")
