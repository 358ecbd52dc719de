"""Stability and the linear model."""

import json

import numpy as np
import pytest
from conftest import program

import foilborne


def test_the_eigenvalues_of_a_are_the_roots():
    (found,) = foilborne.stability("study.toml", cg_limits=False)
    assert found.verdict == "stable"
    assert found.speed_m_s == pytest.approx(26 * 1852 / 3600)
    eigenvalues = np.linalg.eigvals(found.state_space.A)
    distances = np.abs(eigenvalues[:, np.newaxis] - found.roots) / np.abs(found.roots)
    assert distances.min(axis=0).max() < 1e-3 and distances.min(axis=1).max() < 1e-3


def test_rows_and_columns_go_by_their_names():
    (found,) = foilborne.stability("study.toml", autopilot=False, cg_limits=False)
    model = found.state_space
    state = model.states.index
    assert model.A[state("pitch_rad"), state("pitch_rate_rad_s")] == pytest.approx(1)
    # A newton of thrust moves 6 t and a little added mass.
    push = model.B[state("u_m_s"), model.inputs.index("thrust_n")]
    assert push == pytest.approx(1 / 6000, rel=0.05)
    assert model.C.shape == (len(model.outputs), len(model.states))
    assert model.D.shape == (len(model.outputs), len(model.inputs))


@pytest.mark.parametrize(
    ("arguments", "flags"),
    [
        ({}, ""),
        (
            {"autopilot": False, "surge": "held", "motion": "longitudinal", "cg_limits": False},
            "--autopilot off --surge held --motion longitudinal --no-cg-limits",
        ),
    ],
)
def test_details_are_what_the_command_prints(study, arguments, flags):
    printed = json.loads(program("stability", "study.toml", "--json", *flags.split()).stdout)
    assert [found.details for found in foilborne.stability(study, **arguments)] == printed


def test_a_craft_that_does_not_trim_has_no_model(study):
    study["sweep"]["speed"] = ["3 kn", "26 kn"]
    slow, fast = foilborne.stability(study, cg_limits=False)
    assert (slow.verdict, slow.state_space, slow.roots.size) == ("untrimmable", None, 0)
    assert slow.details["reason"] and fast.state_space is not None


def test_the_commands_word_for_no_autopilot_is_not_taken_as_true():
    with pytest.raises(TypeError, match="True or False"):
        foilborne.stability("study.toml", autopilot="off")
