"""One line of results."""


def show(what: str, value: float, unit: str = '', at_most: float | None = None) -> None:
    verdict = ''
    if at_most is not None:
        verdict = f'target {at_most:g}: {"met" if value <= at_most else "MISSED"}'
    print(f'  {what:<58}{value:>10.4g} {unit:<4}{verdict}', flush=True)
