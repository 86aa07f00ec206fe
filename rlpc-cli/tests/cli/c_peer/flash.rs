//! What a header costs on a Cortex-M4.

use super::{WARNINGS, run};
use crate::Folder;

const SYMBOLS: &str = "
    int put(uint8_t *out, size_t capacity, size_t *position, op_symbol symbol)
    { return op_write(out, capacity, position, symbol); }
    int get(const uint8_t *bytes, size_t size, size_t *position, op_symbol *symbol)
    { return op_read(bytes, size, position, symbol); }
";

const STREAMS: &str = "
    ptrdiff_t encode(const op_symbol *symbols, size_t count, uint8_t *out, size_t capacity)
    { return op_encode(symbols, count, out, capacity); }
    int decode(const uint8_t *bytes, size_t size, op_symbol *out, size_t count)
    { return op_decode(bytes, size, out, count); }
";

#[test]
#[ignore = "needs clang"]
fn a_code_of_64_symbols_takes_under_1_kib_of_flash_and_no_ram() {
    let folder = Folder::new();
    let weights = Vec::from_iter((1..=64).map(|rank| (1_000_000 / (rank * rank)).to_string()));
    for lengths in [3, 64] {
        let code =
            format!("--symbols 0..64 --weights {} --max-distinct {lengths}", weights.join(","));
        folder.ok(&format!("generate {code} --name Op --lang c --out op.h"));
        for (name, calls) in [("symbols", SYMBOLS), ("streams", STREAMS)] {
            let flash = measure(&folder, &format!("#include \"op.h\"\n{calls}"));
            println!("{name}, at most {lengths} lengths: {flash} bytes of flash");
            assert!(flash < 1024);
        }
    }
}

/// The bytes of flash that `source` takes. It must take no RAM.
pub(super) fn measure(folder: &Folder, source: &str) -> u32 {
    folder.write("use.c", source);
    let target = "--target=thumbv7em-none-eabi -mcpu=cortex-m4 -ffreestanding";
    run(folder, &format!("clang {target} -std=c99 -Os {WARNINGS} -c use.c"));
    // The object calls no library, so its size is the whole cost.
    assert_eq!(run(folder, "nm --undefined-only use.o").stdout, "");
    let table = run(folder, "size use.o").stdout;
    let sizes = table.split_whitespace().filter_map(|word| word.parse::<u32>().ok());
    let [flash, data, zeroed, ..] = Vec::from_iter(sizes)[..] else { panic!("{table}") };
    assert_eq!(data + zeroed, 0, "{table}");
    flash
}
