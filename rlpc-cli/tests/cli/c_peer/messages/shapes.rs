//! Random message types, as Rust source and as C that prints a value by the documented names.

use fastrand::Rng;

const NUMBERS: [&str; 12] =
    ["u8", "i8", "u16", "i16", "u32", "i32", "f32", "u64", "i64", "f64", "u128", "i128"];

#[derive(Clone)]
enum Shape {
    Simple(&'static str),
    Option(Box<Shape>),
    Sequence(Box<Shape>),
    Map(Box<Shape>, Box<Shape>),
    Array(Box<Shape>),
    Tuple(Vec<Shape>),
    Struct(String, Vec<Shape>),
    /// Each variant's content. A struct or a tuple there is a struct variant or a tuple variant.
    Enum(String, Vec<Shape>),
    /// The type that holds all the others.
    Recursion(String),
}

/// One code's message type.
pub(super) struct MessageType {
    /// A module `t{index}` that defines `Message`.
    pub(super) rust: String,
    /// A function `show{index}` that prints what `Sample::in_c` gives.
    pub(super) c: String,
}

pub(super) fn message_type(index: usize) -> MessageType {
    let mut maker = Maker { rng: Rng::with_seed(index as u64), types: 0 };
    let simple = |names: &[&'static str]| Vec::from_iter(names.iter().copied().map(Shape::Simple));
    let recursion = || Box::new(Shape::Recursion("Core".to_owned()));
    let core = match index {
        0 => Shape::Simple("()"),
        // These need only 32-bit words.
        1 => Shape::Struct("Core".to_owned(), simple(&[&NUMBERS[..7], &["char", "f32"]].concat())),
        2 => Shape::Struct("Core".to_owned(), simple(&[&NUMBERS[..], &NUMBERS[6..]].concat())),
        3 => Shape::Sequence(Box::new(Shape::Simple("()"))),
        4 => Shape::Enum("Core".to_owned(), vec![Shape::Simple("u8"), *recursion()]),
        5 => Shape::Simple("String"),
        6 => {
            let map = Shape::Map(Box::new(Shape::Simple("String")), recursion());
            let fields = [Shape::Option(recursion()), Shape::Sequence(recursion()), map];
            Shape::Struct("Core".to_owned(), [&[maker.shape(1)], &fields[..]].concat())
        }
        // There are too many variants for all to have a codeword.
        7 => Shape::Enum("Core".to_owned(), simple(&[&["()"; 254][..], &["u16", "()"]].concat())),
        _ => Shape::Struct("Core".to_owned(), maker.shapes(5, 2)),
    };
    let mut rust = String::new();
    let name = core.declare(&mut rust);
    let show = core.show("(*m)", index, 0);
    // The enum then has a codeword for `None`, which must be refused after a link.
    let (name, c) = if index == 4 {
        let outer = "static void show4(const w4_message *m)\n\
            { if (flag(m->has_value)) core4(&m->value); }";
        let core = format!("static void core4(const w4_message_value *m) {{ {show} }}");
        (format!("Option<{name}>"), format!("{core}\n{outer}\n"))
    } else {
        let core = format!("static void core{index}(const w{index}_message *m)");
        (name, format!("{core} {{ (void)m; {show} }}\n#define show{index} core{index}\n"))
    };
    let rust = format!("pub mod t{index} {{ use crate::*;\n{rust}pub type Message = {name}; }}\n");
    MessageType { rust, c }
}

struct Maker {
    rng: Rng,
    types: usize,
}

impl Maker {
    fn shapes(&mut self, count: usize, depth: usize) -> Vec<Shape> {
        (0..count).map(|_| self.shape(depth)).collect()
    }

    fn shape(&mut self, depth: usize) -> Shape {
        self.types += 1;
        let (name, count) = (format!("T{}", self.types), self.rng.usize(..4));
        match self.rng.usize(..if depth == 0 { 3 } else { 13 }) {
            0 | 1 => Shape::Simple(self.rng.choice(NUMBERS).unwrap()),
            2 => Shape::Simple(self.rng.choice(["bool", "char", "String", "Bytes", "()"]).unwrap()),
            3..=5 => Shape::Option(Box::new(self.shape(depth - 1))),
            6 => Shape::Sequence(Box::new(self.shape(depth - 1))),
            7 => Shape::Map(Box::new(self.shape(depth - 1)), Box::new(self.shape(depth - 1))),
            8 => Shape::Array(Box::new(self.shape(0))),
            9 if self.rng.bool() => Shape::Tuple(vec![self.shape(0); 2]),
            9 => Shape::Tuple(self.shapes(count.max(2), depth - 1)),
            10 => Shape::Struct(name, self.shapes(count, depth - 1)),
            _ => {
                let mut variants = self.shapes(count + 1, depth - 1);
                variants.insert(count, Shape::Simple("()"));
                Shape::Enum(name, variants)
            }
        }
    }
}

impl Shape {
    /// Adds the declarations of this type and its parts to `source`, and returns its name.
    fn declare(&self, source: &mut String) -> String {
        match self {
            Self::Simple(name) => (*name).to_owned(),
            Self::Recursion(name) => format!("Box<{name}>"),
            Self::Option(content) => format!("Option<{}>", content.declare(source)),
            Self::Sequence(item) => format!("Vec<{}>", item.declare(source)),
            Self::Array(item) => format!("[{}; 17]", item.declare(source)),
            Self::Map(key, value) => {
                format!("Entries<{}, {}>", key.declare(source), value.declare(source))
            }
            Self::Tuple(items) => {
                format!("({})", Vec::from_iter(items.iter().map(|it| it.declare(source))).join(","))
            }
            Self::Struct(name, fields) => {
                let fields = declare_fields(fields, source);
                *source += &format!("sample_struct!({name} {{ {fields} }});\n");
                name.clone()
            }
            Self::Enum(name, variants) => {
                let variant = |(index, content): (usize, &Self)| {
                    let (form, fields) = match content {
                        Self::Simple("()") => ("unit", String::new()),
                        Self::Struct(_, fields) => ("fields", declare_fields(fields, source)),
                        Self::Tuple(items) => ("tuple", declare_fields(items, source)),
                        _ => ("newtype", declare_fields(std::slice::from_ref(content), source)),
                    };
                    let (in_declaration, in_pattern) = variant_syntax(form, &fields);
                    format!(
                        "{index} V{index} {form} [{in_declaration}] [{in_pattern}] {{ {fields} }}"
                    )
                };
                let variants = Vec::from_iter(variants.iter().enumerate().map(variant)).join(", ");
                *source += &format!("sample_enum!({name} {{ {variants} }});\n");
                name.clone()
            }
        }
    }

    /// C statements that print `value`, in the code at `index`. `depth` tells loop counters apart.
    fn show(&self, value: &str, index: usize, depth: usize) -> String {
        let part =
            |shape: &Self, step: &str| shape.show(&format!("{value}{step}"), index, depth + 1);
        let parts = |shapes: &[Self], step: &dyn Fn(usize) -> String| {
            String::from_iter(shapes.iter().enumerate().map(|(at, shape)| part(shape, &step(at))))
        };
        let (i, item) = (format!("i{depth}"), format!(".items[i{depth}]"));
        let each = |count: &str, body: String| {
            format!("for (size_t {i} = 0; {i} < {count}; {i}++) {{ {body} }}\n")
        };
        let counted = |body: String| {
            format!("number({value}.count);{}", each(&format!("{value}.count"), body))
        };
        match self {
            Self::Simple("()") => String::new(),
            Self::Simple("String") => format!("string({value}.data, {value}.size);"),
            Self::Simple("Bytes") => format!("hex({value}.data, {value}.size);"),
            Self::Simple("u128" | "i128") => {
                format!("number((uint64_t){value}.high); number({value}.low);")
            }
            Self::Simple(name @ ("f32" | "f64")) => format!("{name}(&{value});"),
            Self::Simple(_) => format!("number((uint64_t){value});"),
            Self::Recursion(_) => format!("core{index}({value});"),
            Self::Option(content) => {
                format!("if (flag({value}.has_value)) {{ {} }}\n", part(content, ".value"))
            }
            Self::Sequence(shape) if matches!(**shape, Self::Recursion(_)) => {
                counted(format!("core{index}(&{value}{item});"))
            }
            Self::Sequence(shape) => counted(part(shape, &item)),
            Self::Map(key, shape) => {
                counted(part(key, &format!("{item}.key")) + &part(shape, &format!("{item}.value")))
            }
            Self::Array(shape) => each("17", part(shape, &item)),
            Self::Tuple(items) if is_uniform(items) => parts(items, &|at| format!(".items[{at}]")),
            Self::Tuple(items) => parts(items, &|at| format!("._{at}")),
            Self::Struct(_, fields) => parts(fields, &|at| format!(".f{at}")),
            Self::Enum(_, variants) => {
                let case = |(at, content): (usize, &Self)| {
                    format!(
                        "if ({value}.tag == {at}) {{ {} }}\n",
                        part(content, &format!(".as.v{at}"))
                    )
                };
                format!(
                    "number({value}.tag);{}",
                    String::from_iter(variants.iter().enumerate().map(case))
                )
            }
        }
    }
}

fn is_uniform(items: &[Shape]) -> bool {
    let [Shape::Simple(first), ..] = items else { return false };
    items.iter().all(|item| matches!(item, Shape::Simple(name) if name == first))
}

/// `f0: A | f1: B` and so on.
fn declare_fields(fields: &[Shape], source: &mut String) -> String {
    let field = |(at, shape): (usize, &Shape)| format!("f{at}: {}", shape.declare(source));
    Vec::from_iter(fields.iter().enumerate().map(field)).join(" | ")
}

/// What follows a variant's name in its enum, and in a pattern.
fn variant_syntax(form: &str, fields: &str) -> (String, String) {
    let pairs = fields.split_terminator(" | ").filter_map(|field| field.split_once(": "));
    let (names, types): (Vec<_>, Vec<_>) = pairs.unzip();
    let (names, types) = (names.join(", "), types.join(", "));
    match form {
        "unit" => Default::default(),
        "fields" => (format!("{{ {} }}", fields.replace(" | ", ", ")), format!("{{ {names} }}")),
        _ => (format!("({types})"), format!("({names})")),
    }
}
