//! Unpacking beside PivCo, on each instruction set that both have.
//!
//! The two are compared at the same size, within 1% of huff0's. PivCo uses its fastest setting that
//! is that small, and `rlpc` the fewest lengths that are.

use std::time::Duration;

use anyhow::{Context, Result};
use rlpc::Code;
use rlpc_bench::{Table, geometric_mean};
use rlpc_runtime::internals::Kernel;

use crate::heat::{Heat, excess, millions};
use crate::pivco::{Pivco, PivcoDecoder, SLACK};
use crate::rival::Streams;
use crate::sample::{NEAR, SampleFile};

/// The decoders on one file and one instruction set.
struct PivcoFigures {
    /// PivCo's size and speed as multiples of huff0's, and then its speed in symbols a second.
    size: f64,
    over_huff0: f64,
    speed: f64,
    /// Our speed over PivCo's, at the same size and with three lengths.
    leads: [f64; 2],
}

pub(crate) struct PivcoComparison {
    pub(crate) kernels: Vec<Kernel>,
    /// Each file's name, and its figures on each of the kernels.
    files: Vec<(String, Vec<PivcoFigures>)>,
}

impl PivcoComparison {
    pub(crate) fn measure(samples: &[SampleFile], budget: Duration) -> Result<Self> {
        let pairs: Vec<(Kernel, PivcoDecoder)> =
            Kernel::available().filter_map(|k| Some((k, PivcoDecoder::beside(k)?))).collect();
        let file =
            |sample: &SampleFile| Ok((sample.name.clone(), measure_file(sample, &pairs, budget)?));
        let files = samples.iter().map(file).collect::<Result<_>>()?;
        Ok(Self { kernels: pairs.iter().map(|pair| pair.0).collect(), files })
    }

    /// PivCo's mean size and speed over huff0's, on the first `count` files and the kernel
    /// `number`.
    pub(crate) fn point(&self, count: usize, number: usize) -> (f64, f64) {
        (self.mean(count, number, |m| m.size), self.mean(count, number, |m| m.over_huff0))
    }

    fn mean(&self, count: usize, number: usize, ratio: impl Fn(&PivcoFigures) -> f64) -> f64 {
        let ratios: Vec<f64> =
            self.files[..count].iter().map(|file| ratio(&file.1[number])).collect();
        geometric_mean(&ratios)
    }

    pub(crate) fn table(&self) -> Table {
        let headings = self.kernels.iter().flat_map(|kernel| {
            [format!("PivCo, {}", kernel.name()), "same size".to_owned(), "3 lengths".to_owned()]
        });
        let mut table = Table::new(["file".to_owned()].into_iter().chain(headings));
        let times = |lead: f64| format!("{lead:.2}×");
        for (name, figures) in &self.files {
            let cells = figures.iter().flat_map(|m| {
                let pivco = format!("{} at {}", millions(m.speed), excess(m.size));
                [pivco, times(m.leads[0]), times(m.leads[1])]
            });
            table.row([name.clone()].into_iter().chain(cells));
        }
        let means = (0..self.kernels.len()).flat_map(|number| {
            let mean = |code: usize| times(self.mean(self.files.len(), number, |m| m.leads[code]));
            [String::new(), mean(0), mean(1)]
        });
        table.row(["geometric mean".to_owned()].into_iter().chain(means));
        table
    }
}

fn measure_file(
    sample: &SampleFile,
    pairs: &[(Kernel, PivcoDecoder)],
    budget: Duration,
) -> Result<Vec<PivcoFigures>> {
    let (rival, data) = (sample.rival(Streams::Four)?, &sample.bytes[..]);
    let size = |setting: &Pivco| setting.size() as f64 / rival.size() as f64;
    let mut settings = Pivco::with_each_setting(data)?;
    settings.retain(|setting| size(setting) <= NEAR);
    let books = [sample.code_near(&rival)?, sample.code(3)?];
    let frames = [books[0].pack(data)?, books[1].pack(data)?];

    let mut heat = Heat::default();
    let huff0 = rival.enter(&mut heat);
    let mut entries = Vec::new();
    for &(kernel, decoder) in pairs {
        let is_right = |out: &Vec<u8>| out.starts_with(data);
        let enter = |setting| {
            heat.enter(vec![0; data.len() + SLACK], Pivco::job(setting, decoder), is_right)
        };
        let theirs: Vec<_> = settings.iter().map(enter).collect();
        let ours = [0, 1].map(|code| {
            let (book, frame) = (&books[code], &frames[code]);
            heat.decoder(data, move |out| _ = kernel.unpack_into(book, frame, out).unwrap())
        });
        entries.push((theirs, ours));
    }
    let speeds = heat.run(data.len(), budget);

    let to_figures = |(theirs, ours): (Vec<_>, [_; 2])| {
        let timed = settings.iter().zip(theirs).map(|(setting, entry)| (setting, speeds.of(entry)));
        let fastest = timed.max_by(|a, b| a.1.total_cmp(&b.1));
        let (setting, speed) =
            fastest.context("no setting of PivCo is within 1% of huff0's size")?;
        let leads = ours.map(|entry| speeds.of(entry) / speed);
        Ok(PivcoFigures {
            size: size(setting),
            over_huff0: speed / huff0.speeds(&speeds)[0],
            speed,
            leads,
        })
    };
    entries.into_iter().map(to_figures).collect()
}
