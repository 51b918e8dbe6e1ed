import gc
import json
import shutil
from dataclasses import dataclass
from itertools import count

import pytest
from hypothesis import HealthCheck, settings

import hullsmith
from hullsmith.cli.app import COLLECTION_THRESHOLDS, main

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=6,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "thorough", max_examples=150, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture
def write(tmp_path):
    """Writes a project file from the text that follows `format = 1`."""
    numbers = count()

    def write(text):
        path = tmp_path / f"project{next(numbers)}.toml"
        path.write_text(f"format = 1\n{text}", encoding="utf-8")
        return path

    return write


@pytest.fixture
def model(write):
    return lambda text, overrides=None: hullsmith.load(write(text), overrides)


@pytest.fixture
def read(model, tmp_path):
    """A model of one weight list, from its text and its further keys."""

    def read(text, keys=""):
        (tmp_path / "l.csv").write_text(text, "utf-8")
        return model(f'[ship]\nframe_spacing = 600\n[items.L]\nfile = "l.csv"\n{keys}')

    return read


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if (program := shutil.which("chromium")) is None:
        pytest.skip("Chromium is not installed; `make referees` does that")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])


@pytest.fixture
def page(browser):
    """A tab that must end with no console error, no dialog and no request to anywhere else."""
    tab, faults = browser.new_page(viewport={"width": 1200, "height": 1300}), []
    tab.set_default_timeout(120_000)
    tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
    tab.on("pageerror", faults.append)
    tab.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    own = ("file:", "data:", "blob:", "about:", "http://127.0.0.1:")
    tab.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield tab
    tab.close()
    assert not faults


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        """The one message of a run that was refused."""
        errors = [line for line in self.err.splitlines() if not line.startswith(("[", "note:"))]
        assert (self.code, self.out, len(errors)) == (2, "", 1), self
        return errors[0]


@pytest.fixture
def run(capfd):
    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Ran(ended.value.code, *capfd.readouterr())

    return run


def pytest_collection_finish():
    """As the command does. The collector would otherwise walk the libraries' objects again and again."""
    gc.freeze()
    gc.set_threshold(*COLLECTION_THRESHOLDS)
