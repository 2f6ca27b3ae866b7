"""A quote, or a design that fails, in the few figures and words of one line."""

from decimal import Decimal

from selector.costing.model import Quote
from selector.design.failures import figures
from selector.design.model import Design
from selector.series.model import Failure, Priced
from selector.series.vocabulary import value_text
from selector.text import Text

NO_FIT = Failure(
    "no_fit",
    Text(
        "Nothing fits. For the rule that blocks, raise --explain or quote this duty alone.",
        "No hay solución. Para ver la regla que lo impide, aumente --explain o use selector quote.",
    ),
)
CRASHED = Failure(
    "fault",
    Text(
        "The process that worked on this duty ended twice without an answer. It may have run out of memory.",
        "El proceso que lo calculaba terminó dos veces sin respuesta. Puede haberse quedado sin memoria.",
    ),
)
_BLOCKED = Text(
    'Nothing fits. {subject} fails the rule "{rule}" ({text}){by}.{more}',
    "No hay solución. {subject}: no se cumple «{text}» (regla {rule}){by}.{more}",
)
_OFF_RATIO = Text(
    "Nothing fits. The nearest ratio is {ratio}: {off} % off, against a tolerance of {allowed} %. "
    "Change the stages or the tolerance.",
    "No hay solución. La relación más próxima es {ratio}: se aparta un {off} %, y la tolerancia es del {allowed} %. "
    "Cambie las etapas o la tolerancia.",
)
_MORE = Text(" Other checks that fail: {count}.", " Otras comprobaciones que fallan: {count}.")
_GEARS = Text("{kinds} gears, {supply}: {pairs}", "Engranajes {kinds} {supply}: {pairs}")
_PAIR = Text.same("m{module} {pinion}/{wheel}")


def summarise(quote: Quote) -> Priced:
    design, budget, housing = quote.design, quote.budget, quote.design.housing
    return Priced(
        power_kw=float(design.power_kw),
        input_speed_rpm=float(design.input_speed_rpm),
        ratio=float(design.ratio),
        output_torque_nm=float(design.shafts[-1].torque_nm),
        gears=_gears(design),
        centres_mm=float(design.centres_mm),
        housing_mm=(float(housing.length_mm), float(housing.width_mm), float(housing.height_mm)),
        mass_kg=float(design.mass_kg),
        quantity=quote.quantity,
        material_execution=budget.material_execution,
        markups=budget.markups,
        subtotal=budget.subtotal,
        tax=budget.tax,
        total=budget.total,
        unquoted_pct=sum((share.rate for share in budget.shares if share.basis != "quoted"), Decimal(0)),
        notes=budget.notes,
    )


def blocking(nearest: Design) -> Failure:
    """The check that the nearest design fails by most."""
    if nearest.ok:
        said = Text(
            "The search gave up before it found a design. Try selector check on this duty.",
            "La búsqueda terminó sin hallar un diseño. Pruebe selector check con este servicio.",
        )
        return Failure("no_fit", said)
    worst, others = nearest.tightest, sum(not check.ok for check in nearest.checks) - 1
    if worst.rule == "ratio":
        off = round(worst.demand, 2)
        return Failure(
            "no_fit", _OFF_RATIO.format(ratio=round(nearest.ratio, 2), off=off, allowed=worst.capacity)
        )
    reason = _BLOCKED.format(
        subject=worst.label or worst.subject,
        rule=worst.rule,
        text=worst.text,
        by="" if worst.kind == "condition" else Text.same(": {figures}").format(figures=figures(worst)),
        more=_MORE.format(count=others) if others else "",
    )
    return Failure("no_fit", reason)


def _gears(design: Design) -> Text:
    kinds = [value_text(kind) for kind in dict.fromkeys(stage.kind for stage in design.stages)]
    pairs = [
        _PAIR.format(module=stage.module_mm, pinion=stage.pinion_teeth, wheel=stage.wheel_teeth)
        for stage in design.stages
    ]
    return _GEARS.format(
        kinds=Text(" and ".join(k.en for k in kinds).capitalize(), " y ".join(k.es for k in kinds)),
        supply=Text("cut to order", "a medida") if design.has_made_gears else Text("stock", "de catálogo"),
        pairs=Text(" + ".join(pair.en for pair in pairs), " + ".join(pair.es for pair in pairs)),
    )
