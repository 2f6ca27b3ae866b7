"""Words in both of the documents' languages."""

from decimal import Decimal
from typing import Literal

from selector.frozen import frozen

Language = Literal["es", "en"]


@frozen
class Text:
    """One phrase in English and in Spanish."""

    en: str
    es: str

    @classmethod
    def same(cls, words: str) -> "Text":
        """Words that are not translated: a designation, or what a user wrote."""
        return cls(words, words)

    def get(self, language: Language) -> str:
        return self.es if language == "es" else self.en

    def capitalised(self) -> "Text":
        """With a capital first letter, and the rest as it is."""
        return Text(self.en[:1].upper() + self.en[1:], self.es[:1].upper() + self.es[1:])

    def format(self, **values: "Text | str | float | Decimal") -> "Text":
        """Fill the `{name}` fields in each language. Numbers take that language's decimal mark.

        >>> Text("{m} mm", "{m} mm").format(m=2.5).es
        '2,5 mm'
        """
        en, es = {}, {}
        for name, value in values.items():
            if isinstance(value, Text):
                en[name], es[name] = value.en, value.es
            elif isinstance(value, str):
                en[name] = es[name] = value
            else:
                en[name] = digits = f"{value:f}" if isinstance(value, Decimal) else f"{value:.10g}"
                es[name] = digits.replace(".", ",")
        return Text(self.en.format_map(en), self.es.format_map(es))


def printed(value: object, language: Language) -> object:
    """What a template prints for a value: a Text in its language, and nothing for None."""
    return value.get(language) if isinstance(value, Text) else "" if value is None else value
