//! Import and export beside another build of maska, and the cost of a backup and of `verify`.

use std::path::Path;

use anyhow::Result;

use crate::bench_dir::{BenchDir, seconds};
use crate::{alternate, row};

/// What checksums, or any other change to the storage, may add to an import or an export.
const MOST_ADDED: f64 = 1.05;

pub(crate) fn measure(dir: &BenchDir, size: u64, other: Option<&Path>) -> Result<()> {
    let records = &dir.records(size)?;
    let run = |program: &str, catalog: &str, arguments: &[&str]| {
        seconds(dir.command(program, arguments).args(["--catalog", catalog]))
    };
    let import = |program: &str, catalog: &str| {
        if dir.path(catalog).exists() {
            dir.remove_catalog(catalog)?;
        }
        run(program, catalog, &["import", records])
    };
    let export =
        |program: &str, catalog: &str| run(program, catalog, &["export", "--to", "iso2709"]);

    if let Some(other) = other {
        let other = &other.canonicalize()?.display().to_string();
        let times =
            alternate(|| import(&dir.program, "own.sqlite"), || import(other, "other.sqlite"))?;
        row("`import`, beside the other build", times, "s", MOST_ADDED);
        let times =
            alternate(|| export(&dir.program, "own.sqlite"), || export(other, "other.sqlite"))?;
        row("`export`, beside the other build", times, "s", MOST_ADDED);
    }
    for (work, command) in
        [("`verify`", &["verify"][..]), ("`backup`", &["backup", "copy", "--force"])]
    {
        let [import, checked] = alternate(
            || import(&dir.program, "own.sqlite"),
            || run(&dir.program, "own.sqlite", command),
        )?;
        row(&format!("{work}, beside `import`"), [checked, import], "s", 1.0);
    }
    Ok(())
}
