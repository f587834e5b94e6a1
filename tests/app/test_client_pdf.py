from dataclasses import replace

from analysis.pipeline import assess
from app.reports.pdf.client import client_pdf
from tests.builders import pdf_pages


def test_the_first_page_has_lights_figures_and_advice(demo):
    first = pdf_pages(client_pdf(demo))[0]
    assert "Green: Good recovery" in first
    assert "Yellow Delayed night recovery" in first
    assert f"{demo.days[1].variables['sleep_recovery_pct']:.0f} %" in first
    assert demo.summary.score.state.advice[1] in first


def test_every_page_says_simulated_and_not_a_diagnosis(demo):
    for page in pdf_pages(client_pdf(demo)):
        assert "SIMULATED" in page
        assert "not a diagnosis" in page


def test_a_name_prints_as_typed(demo):
    name = "<b>&amp; Παράδειγμα Пример"
    inputs = replace(demo.inputs, profile=replace(demo.inputs.profile, name=name))
    assert name in pdf_pages(client_pdf(assess(demo.signals, inputs, demo.protocol)))[0]
