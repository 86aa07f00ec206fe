//! Generates a code of each kind that is printed differently.

use rlpc_codegen::{Builder, Cost, Error, IntoSymbol, Optimize, SymbolKind};

fn main() -> Result<(), Error> {
    Builder::<&str>::new("Methods")
        .doc("Request methods.")
        .weights_file("data/methods.csv")
        .max_distinct(2)
        .cost(Cost::power(2.0))
        .write("methods.rs")?;
    Builder::<u16>::new("Statuses")
        .weights([(200, 90), (404, 9), (500, 1)])
        .lengths([1, 3])
        .write("statuses.rs")?;
    Builder::<&str>::new("Markup").weights_file("data/markup.json").write("markup.rs")?;

    let mut kinds = Builder::<u8>::new("Sampled").sample_file("data/methods.csv").generate()?;
    kinds += &Builder::<u8>::new("Ternary").weights([(1, 1), (2, 1)]).radix(3).generate()?;
    kinds += &Builder::<u8>::new("Unused").weights([(1, 1)]).visibility("").generate()?;
    kinds += &both::<u8>("High", [200, 255])?;
    kinds += &both::<i8>("Tiny", [-128, 127])?;
    kinds += &both::<i16>("Signed", [-1, 1])?;
    kinds += &both::<u16>("Status", [404, 200, 900])?;
    kinds += &both::<u32>("Scattered", (0..300).rev().map(|value| value * 1_000_000))?;
    kinds += &both::<i64>("Wide", [i64::MIN, i64::MIN + 1])?;
    kinds += &both::<u128>("Widest", [0, u128::MAX])?;
    kinds += &both::<usize>("Size", [70_000, 70_001])?;
    kinds += &both::<char>("Latin", ['\'', '\\', '\n', 'é'])?;
    kinds += &both::<char>("Greek", 'α'..='ω')?;
    kinds += &both::<bool>("Flag", [true, false])?;
    kinds += &both::<bool>("True", [true])?;
    kinds += &Builder::<usize>::new("Ranged")
        .ranges([(0..=0, 5), (1..=70_000, 1)])
        .escape(1)
        .generate()?;
    kinds += &Builder::<char>::new("Escaping")
        .weights([('a', 5)])
        .escape(1)
        .doc("\u{202E}")
        .generate()?;
    kinds += &Builder::<i128>::new("SmallRanged")
        .ranges([(..0, 1)])
        .optimize(Optimize::Size)
        .generate()?;
    kinds += &Builder::new("Wire").profile_file("../messages/data/report.json").generate()?;
    kinds += &Builder::new("Samples")
        .profile_file("../../format/messages-v2/profile.json")
        .max_items(1_000_000)
        .max_depth(8)
        .removed(["message.raw"])
        .generate()?;
    kinds += &both::<&str>("Text", ["a", "b"])?;
    let out_dir = std::env::var("OUT_DIR").expect("Cargo sets this");
    std::fs::write(out_dir + "/kinds.rs", kinds).expect("`OUT_DIR` can be written");
    Ok(())
}

/// A code for speed and one for size, in which later symbols weigh more, and two that list codewords.
fn both<S: SymbolKind + IntoSymbol<S> + Copy>(
    name: &str,
    symbols: impl IntoIterator<Item = S>,
) -> Result<String, Error> {
    let pairs: Vec<(S, u32)> = symbols.into_iter().zip(1..).collect();
    let small = Builder::<S>::new(format!("Small{name}")).optimize(Optimize::Size);
    let mut source = Builder::<S>::new(name).weights(&pairs).generate()?;
    source += &small.weights(&pairs).generate()?;
    for optimize in [Optimize::Speed, Optimize::Size] {
        let codewords = pairs.iter().map(|&(symbol, number)| (symbol, format!("{number:09b}")));
        let listed = Builder::<S>::new(format!("{name}ListedFor{optimize:?}")).optimize(optimize);
        source += &listed.codewords(codewords).generate()?;
    }
    Ok(source)
}
