"""Single fields and buttons."""

from calc_core.inputs.fields import Field
from calc_core.outputs.markup import Content, Markup, tag

# No field's text can be this, because typed text is trimmed.
OTHER = " other"


def button(label: str, action: str, *, style: str | None = None, **data: str) -> Markup:
    attributes = {f"data_{name}": value for name, value in data.items()}
    return tag("button", label, type="button", class_=style, data_action=action, **attributes)


def _input(text: str, **attributes: str | bool | None) -> Markup:
    # Never type="number": scrolling changes it, and it discards what it cannot read.
    return tag(
        "input", type="text", value=text, autocomplete="off", spellcheck="false", **attributes
    )


def _wrapped(key: str, kind: str, title: str, control: Content, *after: Content) -> Markup:
    label = tag("label", tag("span", title, class_="label"), control)
    box = tag("div", label, after, tag("p", class_="reading", hidden=True), class_="box")
    problem = tag("p", class_="problem", hidden=True)
    return tag("div", box, problem, class_="field", data_key=key, data_kind=kind)


def text_field(key: str, title: str, text: str = "", kind: str = "text") -> Markup:
    return _wrapped(key, kind, title, _input(text))


def declared_field(field: Field[object], text: str = "", *, with_hint: bool = True) -> Markup:
    hint = tag("p", field.hint, class_="hint") if with_hint and field.hint else None
    text = text or field.default
    if field.kind != "choice":
        # A phone's number pad has no E, which factors need.
        number_pad = field.kind == "number" and bool(field.default or not field.section)
        control = _input(
            text, inputmode="decimal" if number_pad else None, placeholder=field.default or None
        )
        return _wrapped(field.key, field.kind, field.title, control, hint)
    is_listed = any(text == choice for choice, _ in field.choices)
    options = [tag("option", label, value=c, selected=c == text) for c, label in field.choices]
    other = None
    if field.other:
        options.append(tag("option", field.other, value=OTHER, selected=not is_listed))
        name = f"{field.title}, typed in"
        # An optional field that is left empty takes its list's first entry.
        when_empty = None if field.required else field.choices[0][1]
        typed = "" if is_listed else text
        other = _input(typed, aria_label=name, hidden=is_listed, placeholder=when_empty)
    return _wrapped(field.key, field.kind, field.title, tag("select", options), other, hint)
