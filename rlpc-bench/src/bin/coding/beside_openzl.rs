//! Trees beside OpenZL, on each instruction set that both have.
//!
//! Both may take 1% more bytes than OpenZL's smallest setting. OpenZL then uses its fastest setting
//! for each direction, and `rlpc` its fastest tree.

use std::time::Duration;

use anyhow::Result;
use rlpc_bench::{Table, geometric_mean};
use rlpc_runtime::internals::Kernel;

use crate::chart::PeerPoint;
use crate::heat::{Heat, millions};
use crate::openzl::{OpenZl, OpenZlKernel};
use crate::rival::Streams;
use crate::sample::{NEAR, SampleFile};

/// The `within_percent` of the second tree.
const LOOSE_PERCENT: f64 = 4.0;

/// The coders on one file and one instruction set.
struct OpenZlFigures {
    /// OpenZL's size and its speed in unpacking, as multiples of huff0's.
    size: f64,
    over_huff0: f64,
    /// OpenZL's speeds in unpacking and in packing.
    speeds: [f64; 2],
    /// Our speed over OpenZL's: unpacking at its size, unpacking the looser tree, and packing.
    leads: [f64; 3],
}

pub(crate) struct OpenZlComparison {
    kernels: Vec<Kernel>,
    /// Each file's name, and its figures on each of the kernels.
    files: Vec<(String, Vec<OpenZlFigures>)>,
}

impl OpenZlComparison {
    pub(crate) fn measure(samples: &[SampleFile], budget: Duration) -> Result<Self> {
        let pairs: Vec<(Kernel, OpenZlKernel)> =
            Kernel::available().filter_map(|k| Some((k, OpenZlKernel::beside(k)?))).collect();
        let file = |sample: &SampleFile| {
            let figures = pairs.iter().map(|&pair| measure_file(sample, pair, budget));
            Ok((sample.name.clone(), figures.collect::<Result<_>>()?))
        };
        let files = samples.iter().map(file).collect::<Result<_>>()?;
        Ok(Self { kernels: pairs.iter().map(|pair| pair.0).collect(), files })
    }

    /// OpenZL's mean size and speed on the first `count` files, for each kernel.
    pub(crate) fn points(&self, count: usize) -> Vec<PeerPoint> {
        let point = |(number, kernel): (usize, &Kernel)| PeerPoint {
            kernel: kernel.name(),
            size: self.mean(count, number, |m| m.size),
            speed: self.mean(count, number, |m| m.over_huff0),
        };
        self.kernels.iter().enumerate().map(point).collect()
    }

    fn mean(&self, count: usize, number: usize, ratio: impl Fn(&OpenZlFigures) -> f64) -> f64 {
        let ratios: Vec<f64> =
            self.files[..count].iter().map(|file| ratio(&file.1[number])).collect();
        geometric_mean(&ratios)
    }

    /// A table for each kernel.
    pub(crate) fn tables(&self) -> String {
        let tables: Vec<_> = (0..self.kernels.len()).map(|k| self.table(k).to_string()).collect();
        tables.join("\n")
    }

    fn table(&self, number: usize) -> Table {
        let name = self.kernels[number].name();
        let mut table =
            Table::new([name, "OpenZL unpacks", "same size", "4%", "OpenZL packs", "same size"]);
        let mut add_row = |name: &str, [unpack, pack]: [String; 2], leads: [f64; 3]| {
            let [same, loose, packing] = leads.map(|lead| format!("{lead:.2}×"));
            table.row([name.to_owned(), unpack, same, loose, pack, packing]);
        };
        for (name, figures) in &self.files {
            add_row(name, figures[number].speeds.map(millions), figures[number].leads);
        }
        let means = [0, 1, 2].map(|lead| self.mean(self.files.len(), number, |m| m.leads[lead]));
        add_row("geometric mean", Default::default(), means);
        table
    }
}

fn measure_file(
    sample: &SampleFile,
    (kernel, their_kernel): (Kernel, OpenZlKernel),
    budget: Duration,
) -> Result<OpenZlFigures> {
    let (rival, data) = (sample.rival(Streams::Four)?, &sample.bytes[..]);
    let mut settings = OpenZl::with_each_setting(sample, their_kernel)?;
    let limit = NEAR * settings.iter().map(OpenZl::size).min().unwrap_or(0) as f64;
    settings.retain(|setting| setting.size() as f64 <= limit);
    let books = [sample.tree_up_to(limit as usize)?, sample.tree(LOOSE_PERCENT)?];

    let mut heat = Heat::default();
    let huff0 = rival.enter(&mut heat);
    let theirs: Vec<_> = settings.iter().map(|s| s.enter(&mut heat, their_kernel)).collect();
    let [same, loose] = books.each_ref().map(|book| heat.frames(kernel, book, data));
    let speeds = heat.run(data.len(), budget);

    let fastest = |direction: usize| {
        let timed = theirs.iter().map(|entries| speeds.of(entries[direction])).zip(&settings);
        timed.max_by(|a, b| a.0.total_cmp(&b.0)).expect("the smallest setting is within the limit")
    };
    let ((unpack, setting), (pack, _)) = (fastest(0), fastest(1));
    Ok(OpenZlFigures {
        size: setting.size() as f64 / rival.size() as f64,
        over_huff0: unpack / huff0.speeds(&speeds)[0],
        speeds: [unpack, pack],
        leads: [
            speeds.of(same[0]) / unpack,
            speeds.of(loose[0]) / unpack,
            speeds.of(same[1]) / pack,
        ],
    })
}
