import sage.all  # noqa: F401  (before any part of Sage)
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--share", default="1/1", help="i/n: run every n-th test, from the i-th on")


def pytest_collection_modifyitems(config, items):
    i, n = map(int, config.getoption("share").split("/"))
    items[:] = items[i - 1 :: n]
