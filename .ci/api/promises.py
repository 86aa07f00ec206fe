"""Lists what a library promises its users, from rustdoc's JSON.

A promise is a public path, a claim about it, and the claim's details, such as a signature. Each is one
thing that a user's program can rely on, so a compatible release keeps them all and may add more. For
example, "has exactly these variants" is a promise of an enum only if it is not `non_exhaustive`.

Re-exports are followed into other crates of the workspace, and a type goes by its last name alone, so
an item may move between private modules or crates.
"""

import json

# Auto traits that stable Rust cannot name.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "TrivialClone"}


def promises(name, siblings, load):
    """The promises of the library `name`. `load` gives the JSON of any of the workspace's `siblings`."""
    items = list(public_items(name, load(name), load(name)["root"], siblings, load))
    public_names = {crate["index"][str(id)]["name"] for _, crate, id in items}
    found = set()
    for path, crate, id in items:
        reader = ItemReader(crate, public_names, siblings)
        found |= {(at, claim, reader.plain(details)) for at, claim, details in reader.claims(path, id)}
    return found


def public_items(path, crate, id, siblings, load):
    """The item `id` under `path` and, if it is a module, all that can be named through it."""
    if str(id) not in crate["index"]:
        target = crate["paths"].get(str(id))
        home = load(target["path"][0]) if target and target["path"][0] in siblings else None
        if home is None or home is crate:
            return
        crate, id = home, find(home, target)
    yield path, crate, id
    for child in crate["index"][str(id)]["inner"].get("module", {}).get("items", []):
        item = crate["index"][str(child)]
        use = item["inner"].get("use")
        if use is None:
            yield from public_items(f"{path}::{item['name']}", crate, child, siblings, load)
        else:
            name = path if use["is_glob"] else f"{path}::{use['name']}"
            yield from public_items(name, crate, use["id"], siblings, load)


def find(crate, target):
    """The id in `crate` of the item that another crate describes as `target`."""
    if target["kind"] == "proc_derive":
        # rustdoc files a derive's path under another id than the derive itself.
        return next(id for id, item in crate["index"].items() if item["name"] == target["path"][-1])
    key = (target["path"], target["kind"])
    return next(id for id, entry in crate["paths"].items() if (entry["path"], entry["kind"]) == key)


def without_lifetimes(impl):
    """The header of `impl`, in which `impl<'a> Frame<'a>` is the same as `impl Frame<'_>`."""
    parameters = impl["generics"]["params"]
    free = [each for each in parameters if each["kind"] == {"lifetime": {"outlives": []}}]
    others = [each for each in parameters if each not in free]
    text = json.dumps([others, impl["generics"]["where_predicates"], impl["trait"], impl["for"]])
    for lifetime in free:
        text = text.replace(f'"{lifetime["name"]}"', '"\'_"')
    return json.loads(text)


class ItemReader:
    """Reads the items of one crate."""

    def __init__(self, crate, public_names, siblings):
        self.index, self.paths = crate["index"], crate["paths"]
        self.public_names, self.siblings = public_names, siblings

    def item(self, id):
        item = self.index[str(id)]
        [(kind, inner)] = item["inner"].items()
        return item, kind, inner

    def claims(self, path, id, context=None):
        """The promises of one item. `context` is the header of the impl that it is in."""
        item, kind, inner = self.item(id)
        if kind == "function":
            header, signature = dict(inner["header"]), inner["sig"]
            if header.pop("is_const"):
                yield path, "is const", context
            inputs = [(name == "self", type) for name, type in signature["inputs"]]
            yield path, "has this signature", (context, header, inner["generics"], inputs, signature["output"])
        elif kind in ("struct", "variant", "enum"):
            yield path, f"is this {kind}", inner.get("generics")
            yield from self.members(path, item, kind, inner)
        elif kind == "trait":
            yield from self.trait(path, inner)
        elif kind in ("constant", "assoc_const", "static"):
            yield path, "has this type", (context, inner["type"])
        elif kind == "module":
            yield path, "is a module", None
        else:
            yield path, f"is this {kind}", (context, inner)
        if kind in ("struct", "enum", "trait"):
            for impl in inner["implementations" if kind == "trait" else "impls"]:
                yield from self.impl(path, impl)

    def members(self, path, item, kind, inner):
        """The variants of an enum, or the fields of a struct or a variant."""
        if kind == "enum":
            shape, ids, has_private = kind, inner["variants"], inner["has_stripped_variants"]
        elif isinstance(inner["kind"], str):
            shape, ids, has_private = inner["kind"], [], False
        elif "tuple" in inner["kind"]:
            shape, ids = "tuple", [id for id in inner["kind"]["tuple"] if id is not None]
            has_private = None in inner["kind"]["tuple"]
        else:
            [(shape, fields)] = inner["kind"].items()
            ids, has_private = fields["fields"], fields["has_stripped_fields"]
        members = [self.item(id) for id in ids]
        has_numbers = kind == "enum" and all(variant["kind"] == "plain" for _, _, variant in members)
        number = -1
        for member, _, details in members:
            yield from self.claims(f"{path}::{member['name']}", member["id"])
            if has_numbers:
                number = int(details["discriminant"]["value"]) if details["discriminant"] else number + 1
                yield f"{path}::{member['name']}", "casts to this number", number
        if not has_private and "non_exhaustive" not in item["attrs"]:
            yield path, "has exactly these members", (shape, sorted(member["name"] for member, _, _ in members))

    def trait(self, path, inner):
        yield path, "is this trait", (inner["generics"], inner["is_unsafe"])
        if inner["is_dyn_compatible"]:
            yield path, "is dyn compatible", None
        supertraits = [bound for bound in inner["bounds"] if not self.is_private_bound(bound)]
        for bound in supertraits:
            yield path, "has this supertrait", bound
        required = []
        for member, _, details in map(self.item, inner["items"]):
            yield from self.claims(f"{path}::{member['name']}", member["id"])
            if not (details.get("has_body") or details.get("value")):
                required.append(member["name"])
        # Users cannot implement a trait that has a private supertrait.
        if supertraits == inner["bounds"]:
            yield path, "asks implementors for exactly this", (supertraits, sorted(required))

    def impl(self, path, id):
        _, _, impl = self.item(id)
        header = without_lifetimes(impl)
        if impl["trait"]:
            name = self.name(impl["trait"])
            if impl["blanket_impl"] or impl["is_negative"] or name in UNSTABLE_TRAITS or self.is_private(impl["trait"]):
                return
            yield path, f"has this impl of {name}", header
        for member, kind, _ in map(self.item, impl["items"]):
            if not impl["trait"] or kind == "assoc_type":
                yield from self.claims(f"{path}::{member['name']}", member["id"], header)

    def name(self, path):
        target = self.paths.get(str(path["id"]))
        return target["path"][-1] if target else path["path"].split("::")[-1]

    def is_private(self, path):
        target = self.paths.get(str(path["id"]))
        is_ours = target is None or target["path"][0] in self.siblings
        return is_ours and self.name(path) not in self.public_names

    def is_private_bound(self, bound):
        return "trait_bound" in bound and self.is_private(bound["trait_bound"]["trait"])

    def plain(self, details):
        """`details` as text, without the ids and module paths that differ from one tree to another."""

        def strip(value):
            if isinstance(value, dict) and "id" in value:
                return [self.name(value), strip(value["args"])]
            if isinstance(value, dict):
                return {key: strip(each) for key, each in value.items()}
            return [strip(each) for each in value] if isinstance(value, (list, tuple)) else value

        return json.dumps(strip(details), sort_keys=True)
