"""A pytest plugin that takes from the project's own modules what Windows lacks."""

import builtins
import os
import signal

_MODULES = {"fcntl", "grp", "posix", "pty", "pwd", "resource", "syslog", "termios", "tty"}
_ATTRIBUTES = {
    os: "chown fork geteuid getuid killpg mkfifo openpty sched_getaffinity setsid",
    signal: "SIGALRM SIGHUP SIGKILL SIGPIPE SIGSTOP",
}
_OWN_PACKAGES = ("indexcalc", "tests", "docs")
_real_import = builtins.__import__


def _import(name, globals=None, *arguments, **options):
    """Libraries choose their modules by the platform's name, so they keep them."""
    importer = (globals or {}).get("__name__", "")
    if name in _MODULES and importer.partition(".")[0] in _OWN_PACKAGES:
        raise ModuleNotFoundError(f"No module named {name!r}")
    return _real_import(name, globals, *arguments, **options)


def pytest_configure(config):
    builtins.__import__ = _import
    for module, names in _ATTRIBUTES.items():
        for name in names.split():
            vars(module).pop(name, None)
    if hasattr(os, "process_cpu_count"):
        # As it is on Windows. Here it would call sched_getaffinity.
        os.process_cpu_count = os.cpu_count
    # Text without a stated encoding is read there in the machine's code page.
    for package in _OWN_PACKAGES:
        config.addinivalue_line("filterwarnings", f"error::EncodingWarning:{package}.*")
