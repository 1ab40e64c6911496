"""Where a seed comes from, and the one valid spelling of each kind (section 4)."""

import hashlib
import re
from decimal import Decimal
from typing import Annotated, Literal

import msgspec

from lottery.errors import LotteryError, counted, quoted
from lottery.protocol.seeds.drand import QUICKNET, Chain
from lottery.protocol.values.decimals import POPULATION, tidy_decimal
from lottery.protocol.values.encoding import Digest, Strict, canonical
from lottery.protocol.values.limits import MAX_INTEGER, MAX_NAME_LENGTH
from lottery.protocol.values.text import WHITE_SPACE, check_text, normalised, text_fault, tidy_text

Count = Annotated[int, msgspec.Meta(ge=1, le=200)]
_BITS_PER_BALL = 4


class _Source(Strict, frozen=True, tag_field="kind"):
    """Each kind has `describe`, `tidy` for what a person types, and `fault` for a seed as written."""

    def check(self) -> None:
        """Raise `FormatError` if the source's own text breaks section 1."""

    def outcomes(self) -> int:
        """How many seeds check 9 credits the source with, if it is pinned."""
        return 1


class Dice(_Source, frozen=True, tag="dice"):
    """`count` dice, rolled in public, with 6 or 10 sides."""

    count: Count
    sides: Literal[6, 10]

    def describe(self) -> str:
        faces = "ten-sided" if self.sides == 10 else "six-sided"
        return f"{counted(self.count, f'{faces} die', f'{faces} dice')}, in rolling order"

    def outcomes(self) -> int:
        outcomes: int = self.sides**self.count
        return outcomes

    def bits(self) -> int:
        return self.outcomes().bit_length() - 1

    def tidy(self, typed: str) -> str:
        return re.sub("[,;-]", "", WHITE_SPACE.sub("", typed))

    def fault(self, seed: str) -> str | None:
        faces = "0-9" if self.sides == 10 else "1-6"
        if stray := re.search(f"[^{faces}]", seed):
            return f"holds {quoted(stray[0])}, but these dice show only {faces}"
        if len(seed) != self.count:
            return f"has {counted(len(seed), 'digit')}, not {self.count}"
        return None


class Numbers(_Source, frozen=True, tag="numbers"):
    """`count` public numbers, such as a national lottery's."""

    count: Count
    description: str

    def check(self) -> None:
        check_text(self.description, "the source's description")

    def describe(self) -> str:
        return f"{counted(self.count, 'public number')}: {self.description}"

    def outcomes(self) -> int:
        return 1 << self.bits()

    def bits(self) -> int:
        """An estimate: six balls out of 49 have 24 bits."""
        return self.count * _BITS_PER_BALL

    def tidy(self, typed: str) -> str:
        words = re.findall("[^ ,;]+", WHITE_SPACE.sub(" ", typed))
        numbers = [tidy_decimal(word) for word in words]
        if all(POPULATION.fullmatch(number) for number in numbers):
            numbers.sort(key=Decimal)
        return " ".join(numbers)

    def fault(self, seed: str) -> str | None:
        if (count := seed.count(" ") + 1) != self.count:
            return f"has {counted(count, 'number')}, not {self.count}"
        for number in seed.split(" "):
            if not POPULATION.fullmatch(number):
                return f"holds {quoted(number)}, which is not a plain number such as 7 or 41.5"
        return None if seed == self.tidy(seed) else "is not in ascending order"


class Text(_Source, frozen=True, tag="text"):
    """Any public text."""

    description: str

    def check(self) -> None:
        check_text(self.description, "the source's description")

    def describe(self) -> str:
        return f"text: {self.description}"

    def bits(self) -> int:
        """Nothing is known of how hard the text is to guess."""
        return 0

    def tidy(self, typed: str) -> str:
        return normalised(typed)

    def fault(self, seed: str) -> str | None:
        return text_fault(seed)


class Secret(_Source, frozen=True, tag="secret"):
    """A participant's secret, committed to by its hash."""

    name: str
    sha256: Digest

    def check(self) -> None:
        check_text(self.name, "the participant's name", MAX_NAME_LENGTH)

    def describe(self) -> str:
        return f"the secret of {self.name}"

    def bits(self) -> int:
        return 256

    def tidy(self, typed: str) -> str:
        return WHITE_SPACE.sub("", typed).lower()

    def fault(self, seed: str) -> str | None:
        if not re.fullmatch("[0-9a-f]{64}", seed):
            return "is not 64 lower-case hex digits"
        return None if secret_hash(seed) == self.sha256 else "does not have the hash that was committed to"


class _RelayAnswer(msgspec.Struct):
    signature: str


class Drand(_Source, frozen=True, tag="drand"):
    """One round of a drand chain. `lottery.protocol.seeds.drand` checks the signature itself."""

    chain: Digest
    round: Annotated[int, msgspec.Meta(ge=1, le=MAX_INTEGER)]

    def describe(self) -> str:
        chain = "the public beacon drand (quicknet)" if self.chain == QUICKNET.hash else "a private drand chain"
        return f"round {self.round} of {chain}"

    def bits(self) -> int:
        return 128

    def tidy(self, typed: str) -> str:
        try:
            signature = msgspec.json.decode(typed, type=_RelayAnswer).signature
        except (ValueError, RecursionError):
            signature = typed
        return WHITE_SPACE.sub("", signature).lower()

    def fault(self, seed: str) -> str | None:
        return None if re.fullmatch("[0-9a-f]{96}", seed) else "is not 96 lower-case hex digits"


Source = Dice | Numbers | Text | Secret | Drand
# A drand chain stands for its first round that is not before the time of the draw.
SourceChoice = Dice | Numbers | Text | Secret | Chain


def secret_hash(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def tidy_source(choice: object) -> SourceChoice:
    """Return a source as a person or a program gave it, fit for an opening."""
    if isinstance(choice, Chain):
        return choice
    if isinstance(choice, Numbers | Text):
        choice = msgspec.structs.replace(choice, description=tidy_text(choice.description, "the source's description"))
    elif isinstance(choice, Secret):
        choice = Secret(tidy_text(choice.name, "the participant's name", MAX_NAME_LENGTH), choice.sha256)
    elif not isinstance(choice, Dice):
        raise LotteryError("a source is Dice, Numbers, Text, Secret, or a drand chain such as QUICKNET.")
    try:
        msgspec.json.decode(canonical(choice), type=Source)
    except msgspec.ValidationError as error:
        raise LotteryError(f"the source [{choice.describe()}] is not allowed: {error}.") from None
    return choice
