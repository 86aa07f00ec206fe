//! The decoder gives back the pixels from which libtiff wrote an image.

use std::fs;
use std::path::Path;
use std::process::Command;

use example_fax::tiff::Page;
use fastrand::Rng;

/// A page of text, which libtiff wrote as one strip.
const PAGE: &[u8] = include_bytes!("../page.tif");

fn decode(tiff: &[u8]) -> Result<Vec<u8>, String> {
    Page::parse(tiff)?.to_pbm().map_err(|error| error.to_string())
}

/// Runs one of libtiff's programs in `folder`.
fn run(folder: &Path, command: &str) {
    let words = Vec::from_iter(command.split(' '));
    let status = Command::new(words[0]).args(&words[1..]).current_dir(folder).status();
    assert!(status.expect("libtiff's programs are installed").success(), "{command}");
}

/// A PBM image whose rows are runs of up to `longest` pixels. Most rows are the one above with its
/// changes moved a little, so that every mode occurs.
fn random_image(rng: &mut Rng, width: usize, height: usize, longest: usize) -> Vec<u8> {
    let mut pbm = format!("P4\n{width} {height}\n").into_bytes();
    let mut changes = Vec::new();
    for _ in 0..height {
        if rng.bool() {
            let starts = std::iter::successors(Some(0), |last| Some(last + rng.usize(..=longest)));
            changes = starts.skip(1).take_while(|&column| column < width).collect();
        }
        for column in &mut changes {
            *column = column.saturating_add_signed(rng.isize(-4..=4));
        }
        let mut flips = vec![false; width];
        changes.iter().filter(|&&column| column < width).for_each(|&column| flips[column] ^= true);
        let (mut row, mut is_black) = (vec![0; width.div_ceil(8)], false);
        for (column, flips) in flips.into_iter().enumerate() {
            is_black ^= flips;
            row[column / 8] |= u8::from(is_black) << (7 - column % 8);
        }
        pbm.extend(row);
    }
    pbm
}

#[test]
#[ignore = "needs libtiff's programs"]
fn random_images_come_back_in_each_layout() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::with_seed(1));
    let folder = folder.path();
    for (width, longest) in [(1, 2), (7, 3), (64, 9), (1728, 70), (9000, 3000), (9000, 12_000)] {
        let image = random_image(&mut rng, width, 400, longest);
        fs::write(folder.join("in.pbm"), &image).unwrap();
        run(folder, "ppm2tiff -c none in.pbm plain.tif");
        for layout in ["-f msb2lsb -r 400 -L", "-f lsb2msb -r 400 -L", "-f lsb2msb -r 37 -B"] {
            run(folder, &format!("tiffcp -c g4 {layout} plain.tif fax.tif"));
            let decoded = decode(&fs::read(folder.join("fax.tif")).unwrap()).unwrap();
            assert!(decoded == image, "width {width}, runs of up to {longest}, {layout}");
        }
    }
}

#[test]
fn the_sample_page_has_the_pixels_that_libtiff_was_given() {
    let pbm = decode(PAGE).unwrap();
    let fnv_1a = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    assert_eq!((pbm.len(), pbm.iter().fold(0x811C_9DC5, fnv_1a)), (237_613, 0x0263_A966));
}

#[test]
fn damage_gives_an_error_or_rows_in_order() {
    let (mut rng, mut errors) = (Rng::with_seed(2), 0);
    for _ in 0..200 {
        let mut file = PAGE.to_vec();
        // The directory is at the end.
        let place = if rng.bool() { rng.usize(..2000) } else { file.len() - rng.usize(1..200) };
        file[place] = rng.u8(..);
        let Ok(page) = Page::parse(&file) else { continue };
        let check = |row: &[u32]| {
            assert!(row.is_sorted_by(|a, b| a < b) && row.last() < Some(&page.width));
        };
        errors += usize::from(page.decode(check).is_err());
    }
    assert!(errors > 20, "{errors}");
    assert_eq!(decode(&PAGE[..100]), Err("the file is cut short".to_owned()));
}
