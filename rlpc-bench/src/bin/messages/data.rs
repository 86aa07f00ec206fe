//! The data files, and their profiles.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use rlpc::{BitWrite, BitWriter, MessageCode, Profile, SeriesCode};
use rlpc_codegen::internal::{Design, Spec, SymbolType, WeightSource};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    /// Whether to write the profiles. Otherwise each must be the one that training gives.
    pub(crate) trains: bool,
}

pub(crate) struct DataFile<M> {
    name: &'static str,
    records: Vec<M>,
    profile: PathBuf,
}

impl Folder {
    /// A file whose records stand alone.
    pub(crate) fn messages<M: Serialize + DeserializeOwned>(
        &self,
        name: &'static str,
    ) -> Result<DataFile<M>> {
        self.load("messages", name, 1)
    }

    /// A file whose records are one series.
    pub(crate) fn series<M: Serialize + DeserializeOwned>(
        &self,
        name: &'static str,
    ) -> Result<DataFile<M>> {
        self.load("series", name, usize::MAX)
    }

    fn load<M: Serialize + DeserializeOwned>(
        &self,
        folder: &str,
        name: &'static str,
        series_len: usize,
    ) -> Result<DataFile<M>> {
        let path = self.path.join(folder).join(name).with_extension("jsonl");
        let text = std::fs::read_to_string(&path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let records = text.lines().map(serde_json::from_str).collect::<Result<Vec<M>, _>>()?;
        let saved =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(name).with_extension("json");
        let file = DataFile { name, records, profile: saved.clone() };

        let mut profile = Profile::new();
        file.halves().0.chunks(series_len).try_for_each(|series| profile.add_series(series))?;
        profile.complete::<M>()?;
        if self.trains {
            profile.save(&saved)?;
        }
        let is_current = std::fs::read_to_string(&saved)? == profile.to_json();
        ensure!(is_current, "{} is not what training gives; run with `--train`", saved.display());
        Ok(file)
    }
}

impl<M: Serialize> DataFile<M> {
    /// The records to train on, and those to measure.
    pub(crate) fn halves(&self) -> (&[M], &[M]) {
        self.records.split_at(self.records.len() / 2)
    }

    /// The mean bytes of a message alone.
    pub(crate) fn mean_bytes(&self, code: &impl MessageCode<M>) -> Result<f64> {
        self.mean(|message| Ok(code.encoded_bits(message)?.div_ceil(8)))
    }

    /// A row of the sizes that `rlpc design` reports, each beside the one that is measured.
    pub(crate) fn estimates(&self, code: &impl SeriesCode<M>) -> Result<Vec<String>> {
        let weights = Some(WeightSource::Profile(self.profile.clone()));
        let Design::Messages(design) = (Spec { weights, ..Spec::new(SymbolType::Str) }).design()?
        else {
            bail!("a profile gives a message code");
        };
        let reported = design.sizes();
        let mut bits =
            vec![reported.mean_bits, self.mean(|message| Ok(code.encoded_bits(message)?))?];
        if let Some(reported) = reported.series_bits {
            let (mut series, mut writer) = (code.series(), BitWriter::new(Vec::new()));
            self.halves().1.iter().try_for_each(|message| series.write(&mut writer, message))?;
            bits.extend([reported, writer.position() as f64 / self.halves().1.len() as f64]);
        }
        Ok([self.name.to_owned()]
            .into_iter()
            .chain(bits.iter().map(|bits| format!("{bits:.1}")))
            .collect())
    }

    fn mean(&self, size: impl Fn(&M) -> Result<u64>) -> Result<f64> {
        let messages = self.halves().1;
        Ok(messages.iter().map(size).sum::<Result<u64>>()? as f64 / messages.len() as f64)
    }
}
