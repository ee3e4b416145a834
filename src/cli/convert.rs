//! `maska convert`: a file's records in another form.

use std::path::PathBuf;

use anyhow::Result;

use super::crosswalk::{CrosswalkArgs, Losses, require_own_file};
use super::input::{InputOptions, report_on_file};
use super::output::{Output, is_same_file};
use super::{Context, Outcome};
use crate::codec::{Encoding, Entry, Form};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file to read, in any form; - is standard input
    file: PathBuf,
    /// The form to write
    #[arg(long, value_name = "FORM", ignore_case = true)]
    to: Form,
    /// The file to write, which may be the input; a name in .gz is compressed [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: InputOptions,
    /// The output's encoding [default: utf-8; from ISO 2709 to ISO 2709 with no --encoding, the input's own]
    #[arg(long, value_name = "ENCODING")]
    to_encoding: Option<Encoding>,
    #[command(flatten)]
    crosswalk: CrosswalkArgs,
}

/// A chunk of encoded records, and the messages about them.
#[derive(Default)]
struct Converted {
    bytes: Vec<u8>,
    /// Why each record that is not among the bytes was left out.
    left_out: Vec<String>,
    /// What the other format had no place for, by the record's position.
    losses: Vec<(usize, Losses)>,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    require_own_file(args.crosswalk.report.as_deref(), args.output.iter().chain([&args.file]))?;
    let (crosswalk, mut report) = args.crosswalk.open(context)?;
    crosswalk.warn_about_encoding(args.to_encoding.unwrap_or(Encoding::Utf8));
    let may_copy = args.to == Form::Iso2709
        && crosswalk.is_none()
        && args.input.encoding.or(args.to_encoding).is_none();

    let mut output = Output::open(args.output.as_deref())?;
    let mut writer = output.writer(args.to, args.to_encoding.unwrap_or(Encoding::Utf8))?;
    let (mut input, is_copied) = args.input.open_for_conversion(&args.file, may_copy)?;
    let encoder = writer.encoder();

    let (name, mut left_out) = (input.name.clone(), 0);
    let mut write = |run: Converted| {
        run.left_out.iter().for_each(|reason| report_on_file(&name, reason));
        left_out += run.left_out.len();
        run.losses.iter().try_for_each(|(position, losses)| report.add(*position, losses))?;
        Ok(writer.write_encoded(&run.bytes)?)
    };
    if is_copied {
        input.copy_iso2709(|(bytes, damaged)| {
            let left_out = damaged.iter().map(ToString::to_string).collect();
            write(Converted { bytes, left_out, losses: Vec::new() })
        })?;
    } else {
        let convert = |run: &mut Converted, Entry { place, record }| {
            let placed = |reason: String| format!("{place}: {reason}");
            let written = record.map_err(|damage| damage.to_string()).and_then(|record| {
                let (record, losses) = crosswalk.convert(record).map_err(placed)?;
                encoder.encode(&record, &mut run.bytes).map_err(|why| placed(why.to_string()))?;
                run.losses.extend((!crosswalk.is_none()).then_some((place.number, losses)));
                Ok(())
            });
            run.left_out.extend(written.err());
        };
        input.fold(convert, write)?;
    }
    writer.finish()?;
    // The report comes first: with `-o` naming the input, it is all that remains of the losses.
    report.finish()?;

    let has_losses = left_out > 0 || input.is_cut_short;
    if has_losses && args.output.as_ref().is_some_and(|path| is_same_file(path, &args.file)) {
        report_on_file(&name, tr!("codec-input-kept", count = left_out.max(1)));
        return Ok(Outcome::Faults);
    }
    output.finish()?;
    if left_out > 0 {
        report_on_file(&name, tr!("codec-left-out", count = left_out));
    }
    Ok(Outcome::faults_if(has_losses))
}
