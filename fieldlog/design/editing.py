"""Changes to a model. Each gives a new one, so undo is a list of the old ones."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from engine.design.model import Address, Mode, Model, Node, Scheme, check_size, node_at, walk, with_node
from fieldlog.design.reading import MAX_ITEMS
from fieldlog.design.refusals import worded
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.names import name_key


class ModelEdit(NamedTuple):
    """A changed model, and the node that the cursor should then be on."""

    model: Model
    cursor: Address = ()


@dataclass
class History:
    now: ModelEdit
    past: list[ModelEdit] = field(default_factory=list)
    undone: list[ModelEdit] = field(default_factory=list)

    def apply(self, edit: ModelEdit, cursor: Address) -> None:
        """Makes the edit the present one. Undoing it will put the cursor back at `cursor`."""
        if edit.model != self.now.model:
            self.past.append(ModelEdit(self.now.model, cursor))
            self.undone.clear()
        self.now = edit

    def undo(self) -> None:
        if self.past:
            self.undone.append(self.now)
            self.now = self.past.pop()

    def redo(self) -> None:
        if self.undone:
            self.past.append(self.now)
            self.now = self.undone.pop()


def checked(model: Model) -> Model:
    """Returns the model, or raises UserError if it is too large for its file to be read again."""
    with worded():
        check_size(model.root)
    if max(len(model.schemes), len(model.modes), len(model.columns)) > MAX_ITEMS:
        raise UserError(_("A list holds at most {most} items. Remove some.").format(most=MAX_ITEMS))
    return model


def changed(model: Model, address: Address, node: Node) -> ModelEdit:
    return ModelEdit(checked(replace(model, root=with_node(model.root, address, node))), address)


def added(model: Model, address: Address, node: Node) -> ModelEdit:
    """Adds a node: into the node at `address`, or after it if that is an element."""
    if model.root.law:
        model, address = replace(model, root=Node("or", _("System"), children=(model.root,))), ()
    target = node_at(model.root, address)
    parent, index = (address[:-1], address[-1] + 1) if target.law else (address, len(target.children))
    children = node_at(model.root, parent).children
    return ModelEdit(
        _with_children(model, parent, (*children[:index], node, *children[index:])), (*parent, index)
    )


def removed(model: Model, address: Address) -> ModelEdit:
    if not address:
        raise UserError(_("The top node cannot be deleted. Change it instead."))
    parent, index = address[:-1], address[-1]
    children = list(node_at(model.root, parent).children)
    del children[index]
    cursor = (*parent, min(index, len(children) - 1)) if children else parent
    return ModelEdit(_with_children(model, parent, children), cursor)


def moved(model: Model, address: Address, by: int) -> ModelEdit:
    """Moves a node among its siblings."""
    children = list(node_at(model.root, address[:-1]).children)
    if not address or not 0 <= (index := address[-1] + by) < len(children):
        return ModelEdit(model, address)
    children.insert(index, children.pop(address[-1]))
    return ModelEdit(_with_children(model, address[:-1], children), (*address[:-1], index))


def turned_into_node(model: Model, address: Address) -> ModelEdit:
    """Replaces an element by a node that holds it, so that its parts can be added beside it.

    No figure of the design changes. The element keeps its copies, because its kit serves all of them.
    """
    element = node_at(model.root, address)
    if element.law is None:
        raise UserError(_("This is a node already. Move the cursor to an element."))
    inner = replace(element, system="", required=())
    node = Node(
        "or",
        element.label,
        scheme=element.scheme,
        children=(inner,),
        system=element.system,
        required=element.required,
    )
    return ModelEdit(changed(model, address, node).model, (*address, 0))


def with_scheme_replaced(model: Model, old: int | None, new: int | None) -> Model:
    """Returns the model with the new scheme wherever the old one was: Reliab's “replace by analogy”."""
    return replace(
        model,
        root=_mapped(model.root, lambda node: replace(node, scheme=new) if node.scheme == old else node),
    )


def with_list_of(model: Model, other: Model, attribute: str) -> Model:
    """Returns the model with those of another's "schemes", "modes" or "columns" that it lacks."""
    if attribute == "schemes":
        return checked(replace(model, schemes=_merged_schemes(model.schemes, other.schemes)[0]))
    if attribute == "columns":
        known = {(each.kind, each.time) for each in model.columns}
        columns = (each for each in other.columns if (each.kind, each.time) not in known)
        return checked(replace(model, columns=(*model.columns, *columns)))
    modes = list(model.modes)
    for mode in other.modes:
        if name_key(mode.label) not in {name_key(each.label) for each in modes}:
            modes.append(replace(mode, index=free_number(each.index for each in modes)))
    return checked(replace(model, modes=tuple(modes)))


def extracted(model: Model, address: Address) -> Model:
    """Returns a node as a model of its own, with the schemes that it uses."""
    node = node_at(model.root, address)
    used = {each.scheme for _address, each in walk(node)}
    schemes = tuple(scheme for scheme in model.schemes if scheme.id in used)
    return replace(model, root=node, schemes=schemes, project=())


def inserted(model: Model, address: Address, other: Model) -> ModelEdit:
    """Adds another model as a node. Its schemes come with it if they differ from ours, so its figures stay."""
    schemes, scheme_ids = _merged_schemes(model.schemes, extracted(other, ()).schemes)
    # A mode is known by its name or, failing that, by its index.
    ours = {name_key(mode.label): mode.index for mode in model.modes if mode.label}
    indexes = {mode.index: ours.get(name_key(mode.label), mode.index) for mode in other.modes}
    known = {mode.index for mode in model.modes} | set(ours.values())
    modes = (*model.modes, *(mode for mode in other.modes if indexes[mode.index] not in known))

    def adopt(node: Node) -> Node:
        own_modes = tuple(sorted({indexes.get(index, index) for index in node.modes}))
        return replace(node, scheme=None if node.scheme is None else scheme_ids[node.scheme], modes=own_modes)

    return added(replace(model, schemes=schemes, modes=modes), address, _mapped(other.root, adopt))


def without_scheme(model: Model, scheme: Scheme) -> Model:
    if users := [node.label for _address, node in walk(model.root) if node.scheme == scheme.id]:
        message = _("This scheme is in use by: {names}. Give them another one first.")
        raise UserError(message.format(names=_some(users)))
    return replace(model, schemes=tuple(each for each in model.schemes if each != scheme))


def without_mode(model: Model, mode: Mode) -> Model:
    # A node left with no modes would work in all of them.
    if users := [node.label for _address, node in walk(model.root) if node.modes == (mode.index,)]:
        message = _("These work only in this mode: {names}. Change or delete them first.")
        raise UserError(message.format(names=_some(users)))
    root = _mapped(
        model.root, lambda node: replace(node, modes=tuple(each for each in node.modes if each != mode.index))
    )
    return replace(model, root=root, modes=tuple(each for each in model.modes if each != mode))


def free_number(taken: Iterable[int]) -> int:
    used = set(taken)
    return next(number for number in count() if number not in used)


def _merged_schemes(
    ours: Iterable[Scheme], theirs: Iterable[Scheme]
) -> tuple[tuple[Scheme, ...], dict[int, int]]:
    """Returns our schemes with those of theirs whose times differ, and the id that each of theirs now has."""
    schemes, ids = list(ours), {}
    for scheme in theirs:
        twins = (each.id for each in schemes if replace(each, id=scheme.id, label=scheme.label) == scheme)
        if (id_ := next(twins, None)) is None:
            schemes.append(replace(scheme, id=(id_ := free_number(each.id for each in schemes))))
        ids[scheme.id] = id_
    return tuple(schemes), ids


def _with_children(model: Model, address: Address, children: Iterable[Node]) -> Model:
    return changed(model, address, replace(node_at(model.root, address), children=tuple(children))).model


def _mapped(node: Node, change: Callable[[Node], Node]) -> Node:
    return replace(change(node), children=tuple(_mapped(child, change) for child in node.children))


def _some(names: list[str]) -> str:
    return ", ".join(names[:5]) + (", …" if len(names) > 5 else "")
