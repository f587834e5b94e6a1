"""A strap, as the user knows it."""

from dataclasses import dataclass

LONGEST_NAME = 40


@dataclass(frozen=True)
class Strap:
    address: str
    name: str = ""

    def __str__(self) -> str:
        # The name comes over the air, so it may hold anything, such as a terminal's escapes.
        name = "".join(filter(str.isprintable, self.name))[:LONGEST_NAME].strip()
        return f"{name} ({self.address})" if name else self.address

    def has_address(self, address: str) -> bool:
        return self.address.casefold() == address.casefold()
