//! What only trees have. The random codes of the other modules include trees too.

use fastrand::Rng;
use rlpc_runtime::internals::Kernel;
use rlpc_runtime::{Code, Codebook, Error, Unit};
use rlpc_testkit::kernels::check_sound;
use rlpc_testkit::naive_tree::NaiveTree::{self, Escape, Fork, Leaf};
use rlpc_testkit::random::{Case, typed};

/// A tree with each kind of pass, for the symbols `0..18`.
pub(crate) fn every_kind_of_node() -> NaiveTree {
    let wide = Escape(3, (8..15).collect(), Leaf(2, vec![15, 16, 17]).into());
    let narrow =
        Escape(1, vec![0], Fork(Leaf(0, vec![1]).into(), Leaf(3, (2..8).collect()).into()).into());
    Fork(narrow.into(), wide.into())
}

/// A chain of forks that is `depth` nodes deep. It goes on in the second child if `is_second`.
fn chain(depth: u32, is_second: impl Fn(u32) -> bool) -> NaiveTree {
    (1..depth).fold(Leaf(0, vec![0]), |below, symbol| {
        let (leaf, below) = (Leaf(0, vec![symbol]).into(), below.into());
        if is_second(symbol) { Fork(leaf, below) } else { Fork(below, leaf) }
    })
}

#[test]
fn every_count_through_the_first_tiles_round_trips() {
    let (case, rng) = (Case::<u8>::of_tree(every_kind_of_node(), 18), &mut Rng::with_seed(1));
    for count in (128..=700).step_by(3) {
        check_sound(&case, &case.message(rng, count), rng);
    }
}

/// Each level may leave a margin of the scratch space unused. That adds up most where nearly all
/// the symbols go to the bottom.
#[test]
fn the_deepest_trees_fit_the_scratch_space_and_a_small_stack() {
    let check = || {
        let rng = &mut Rng::with_seed(2);
        for is_second in [|_| true, |_| false, |symbol| symbol % 2 == 0] {
            let case = Case::<u8>::of_tree(chain(32, is_second), 32);
            for count in [1_024, 16_384] {
                let message: Vec<u32> = (0..32).chain([0].repeat(count - 32)).collect();
                check_sound(&case, &message, rng);
            }
        }
    };
    // An unoptimised build takes several times the stack that docs/performance.md gives.
    #[cfg(not(target_family = "wasm"))]
    std::thread::Builder::new().stack_size(512 << 10).spawn(check).unwrap().join().unwrap();
    #[cfg(target_family = "wasm")]
    check();
}

#[test]
fn a_value_that_a_leaf_has_no_symbol_for_is_damage() {
    let book = Case::<u8>::of_tree(Leaf(2, vec![0, 1, 2]), 3).book;
    let mut frame = book.pack(&[0; 128]).unwrap();
    let start = frame.len() - 32;
    frame[start] = 3;
    for kernel in Kernel::available() {
        let error = kernel.unpack_into(&book, &frame, &mut [0; 128]).unwrap_err();
        assert_eq!(error, Error::DamagedFrame { at: Unit::Byte.at(start as u64) });
        assert_eq!(kernel.open(&book, &frame).unwrap().get(0), Err(error));
    }
}

#[test]
fn the_same_lengths_in_another_tree_are_another_code() {
    let book = |tree| Case::<u8>::of_tree(tree, 4).book;
    let fork = |first: [u32; 2], second: [u32; 2]| {
        book(Fork(Leaf(1, first.into()).into(), Leaf(1, second.into()).into()))
    };
    let plain = Codebook::from_lengths([2; 4]).unwrap();
    let books =
        [plain, book(Leaf(2, vec![0, 1, 2, 3])), fork([0, 1], [2, 3]), fork([0, 2], [1, 3])];
    for (index, writer) in books.iter().enumerate() {
        assert_eq!(writer.encode(&[3, 1]).unwrap(), [0b1101_1111]);
        let frame = writer.pack(&[3, 1]).unwrap();
        for reader in &books[..index] {
            assert!(matches!(reader.unpack(&frame), Err(Error::WrongCode { .. })));
        }
    }
}

#[test]
fn a_damaged_shape_is_refused_with_its_place() {
    let place = |bytes: &[u8]| match Codebook::<u8>::from_bytes(bytes) {
        Err(Error::DamagedStoredCode { at, .. }) => at.offset,
        other => panic!("{other:?}"),
    };
    for tag in [0x00, 0x09, 0x10, 0x16, 0x20, 0x22, 0x31] {
        assert_eq!(place(&[3, tag, 1, 1, 1, 1, 1]), 1, "the tag {tag:#04X}");
    }
    assert_eq!(place(&chain(33, |_| false).stored(33)), 33, "33 nodes deep");
    assert_eq!(place(&[&[3][..], &[0x15; 13]].concat()), 13, "65 bits");
    assert_eq!(place(&[3, 0x01, 2, 1, 0, 2]), 6, "three symbols in a leaf of one bit");
    assert_eq!(place(&[3, 0x12, 0x01, 3, 1, 0, 3, 0b1100]), 8, "two symbols in an escape of three");
    assert_eq!(place(&[3, 0x02, 3, 1, 0, 2, 0]), 6, "fewer candidates than symbols");
    assert_eq!(place(&[3, 0x01, 1, 3]), 3, "a tree in place of the candidates");
}

#[test]
fn a_scan_lends_half_a_block_at_a_time_and_goes_on_after_a_damaged_one() {
    let case = Case::<u16>::of_tree(every_kind_of_node(), 18);
    let symbols: Vec<u16> = typed(&case.message(&mut Rng::with_seed(3), 2 * 16_384 + 9_000));
    let mut bytes = case.book.pack(&symbols).unwrap();
    let slices = |bytes: &[u8]| {
        let mut blocks = case.book.open(bytes).unwrap().blocks();
        let next = || blocks.next_block().map(|slice| slice.map(<[u16]>::to_vec)).transpose();
        Vec::from_iter(std::iter::from_fn(next).map(Result::ok))
    };
    let mut expected = Vec::from_iter(symbols.chunks(8_192).map(|slice| Some(slice.to_vec())));
    assert!(slices(&bytes) == expected);

    // The header takes 11 bytes and the index 6. The next two are the root's count.
    bytes[17] ^= 1;
    expected.splice(..2, [None]);
    assert!(slices(&bytes) == expected);
}
