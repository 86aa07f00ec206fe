//! A code for each context: an opcode is coded by what usually follows the opcode before it.
//!
//! Each declared code has a type of its own. `code_ref()` turns them all into one type, so that
//! they can stand in an array.

use rlpc::{BitReader, BitWriter, Code, CodeRef, reserved_code};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Load,
    Add,
    Store,
    Halt,
}

/// Declares codes over every opcode that differ only in their weights.
macro_rules! codes {
    ($($name:ident: $weights:tt,)*) => {$(
        reserved_code! {
            struct $name: Op;
            symbols = [Op::Load, Op::Add, Op::Store, Op::Halt],
            weights = $weights,
        }
    )*};
}

codes! {
    Anywhere: [40, 30, 29, 1],
    AfterLoad: [25, 70, 4, 1],
    AfterAdd: [5, 4, 90, 1],
    AfterStore: [95, 1, 1, 3],
}

/// The code for the next opcode, by the one before it. A program starts as if after `Halt`.
static AFTER: [CodeRef<'static, Op>; 4] =
    [AfterLoad.code_ref(), AfterAdd.code_ref(), AfterStore.code_ref(), Anywhere.code_ref()];

fn encode(program: &[Op]) -> rlpc::Result<Vec<u8>> {
    let mut writer = BitWriter::new(Vec::new());
    let mut before = Op::Halt;
    for &op in program {
        AFTER[before as usize].write(&mut writer, op)?;
        before = op;
    }
    writer.finish()
}

/// Reads a program as far as its `Halt`.
fn decode(bytes: &[u8]) -> rlpc::Result<Vec<Op>> {
    let mut reader = BitReader::new(bytes);
    let mut program = Vec::new();
    let mut before = Op::Halt;
    loop {
        before = AFTER[before as usize].read(&mut reader)?;
        program.push(before);
        if before == Op::Halt {
            return Ok(program);
        }
    }
}

fn main() -> rlpc::Result<()> {
    let mut program =
        [Op::Load, Op::Load, Op::Add, Op::Store, Op::Load, Op::Add, Op::Store].repeat(100);
    program.push(Op::Halt);

    let bytes = encode(&program)?;
    assert_eq!(decode(&bytes)?, program);
    let with_one_code = Anywhere.encoded_len(&program)?;
    assert!(bytes.len() < with_one_code);
    println!("{} opcodes: {} bytes, and {with_one_code} with one code", program.len(), bytes.len());
    Ok(())
}

#[test]
fn it_runs() -> rlpc::Result<()> {
    main()
}
