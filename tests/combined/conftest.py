import importlib
import signal

import pytest


@pytest.fixture
def command(tmp_path, monkeypatch, caplog):
    """Runs a command in this process, in an empty folder. Returns what it said on stderr."""

    def run(name, *words):
        module = importlib.import_module(f"dtk_tools.cli.{name.replace('-', '_')}")
        caplog.clear()
        assert not module.job(module.make_parser().parse(list(map(str, words)))) or (
            name == "decode-solution"
        ), caplog.messages
        return "\n".join(caplog.messages)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    caplog.set_level("INFO", "dtk_tools")
    return run
