"""How far a long command has got. Outside a command, reporting it does nothing."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import IO, Any, TypeVar

T = TypeVar("T")
LINE_EVERY_SECONDS = 30.0


class _Display:
    """A bar on a terminal, and elsewhere a line now and then."""

    def __init__(self, stream: IO[str]) -> None:
        self._stream, self.on_terminal = stream, stream.isatty()
        self._bar: Any = None
        self._due = time.monotonic() + (0 if self.on_terminal else LINE_EVERY_SECONDS)

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._due

    def show(self, text: str, done: float, total: int | None) -> None:
        if self.on_terminal:
            self._bar = bar = self._bar or self._new_bar()
            bar.update(bar.task_ids[0], description=text, completed=done, total=total, refresh=True)
        else:
            self._stream.write(text + "\n")
        self._due = time.monotonic() + (0.2 if self.on_terminal else LINE_EVERY_SECONDS)

    def clear(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None

    def _new_bar(self) -> Any:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeRemainingColumn()
        bar = Progress(
            *columns, console=Console(file=self._stream), auto_refresh=False, transient=True, redirect_stdout=False
        )
        bar.add_task("", total=None)
        bar.start()
        return bar


_display: ContextVar[_Display | None] = ContextVar("display", default=None)


@contextmanager
def shown(stream: IO[str]) -> Iterator[None]:
    """Show on the stream what this thread tracks within the block."""
    token = _display.set(display := _Display(stream))
    try:
        yield
    finally:
        display.clear()
        _display.reset(token)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with the share that is done, for work that has no items to count."""
    display = _display.get()

    def report(share: float) -> None:
        if display and (display.is_due or (share == 1 and display.on_terminal)):
            display.show(f"{label}: {share:.0%}", share, 1)

    try:
        yield report
    finally:
        if display:
            display.clear()


def track(
    what: str,
    items: Iterable[T],
    total: int | Callable[[], int | None] | None = None,
    weight: Callable[[T], int] = lambda item: 1,
) -> Iterator[T]:
    """Yield the items, and count each once it has been dealt with. A function for `total` is called only if needed."""
    if (display := _display.get()) is None:
        yield from items
        return
    done = 0
    for item in items:
        yield item
        done += weight(item)
        if display.is_due:
            total = total() if callable(total) else total
            display.show(f"{what}: {done:,}" + (f" of {total:,}" if total else ""), done, total)
    display.clear()
