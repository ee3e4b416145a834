//! The Markdown pages: their links lead somewhere, and their TOML examples load.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::common::Library;
use regex::Regex;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap()
}

/// The Markdown files at the top of the project, and all those under `docs/`.
fn pages() -> Vec<PathBuf> {
    let mut folders = vec![root().to_owned()];
    let mut pages = Vec::new();
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() && path.starts_with(root().join("docs")) {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "md") {
                pages.push(path);
            }
        }
    }
    pages
}

/// The text without its fenced blocks, in which `#` starts no heading and brackets make no link.
fn prose(text: &str) -> String {
    Regex::new(r"(?ms)^ *```.*?^ *```$").unwrap().replace_all(text, "").into_owned()
}

/// The targets of a page's relative links and images.
fn links(text: &str) -> Vec<String> {
    let text = Regex::new("`[^`\n]*`").unwrap().replace_all(&prose(text), "").into_owned();
    let link = Regex::new(r"\]\(([^)\s]+)\)").unwrap();
    let targets = link.captures_iter(&text).map(|found| found[1].to_owned());
    targets.filter(|target| !target.contains("://")).collect()
}

/// The anchors that GitHub gives a page's headings: `## maska check` has `maska-check`.
fn anchors(text: &str) -> HashSet<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|sign: char| !sign.is_alphanumeric() && !"-_".contains(sign), "")
    };
    prose(text).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

/// The file that a link on `page` leads to, if both the file and the anchor exist.
fn follow(page: &Path, link: &str) -> Option<PathBuf> {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.parent()?.join(file) };
    let target = target.canonicalize().ok()?;
    (anchor.is_empty() || anchors(&read(&target)).contains(anchor)).then_some(target)
}

#[test]
fn a_missing_file_or_anchor_is_noticed() {
    let library = Library::new();
    let text = "# A mask's `keys`\n[a](#a-masks-keys) [b](#comment) [c](gone.md) `[d](code)`\n\
                [e](https://example.org)\n```sh\n# comment\n[f](block)\n```\n";
    let page = library.write("page.md", text);
    let links = links(text);
    assert_eq!(links, ["#a-masks-keys", "#comment", "gone.md"]);
    let found = Vec::from_iter(links.iter().map(|link| follow(&page, link).is_some()));
    assert_eq!(found, [true, false, false]);
}

#[test]
fn every_link_leads_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        let lost = links(&read(&page)).into_iter().filter(|link| follow(&page, link).is_none());
        broken.extend(lost.map(|link| format!("{}: {link}", page.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_contents_list_every_page() {
    let contents = root().join("docs/README.md");
    let links = links(&read(&contents));
    let listed: HashSet<_> = links.iter().filter_map(|link| follow(&contents, link)).collect();
    let mut unlisted = pages();
    unlisted.retain(|page| page.starts_with(root().join("docs")) && *page != contents);
    unlisted.retain(|page| !listed.contains(&page.canonicalize().unwrap()));
    assert!(unlisted.is_empty(), "docs/README.md lacks {unlisted:#?}");
}

#[test]
fn every_toml_example_is_toml() {
    let block = Regex::new(r"(?ms)^ *```toml[^\n]*\n(.*?)^ *```$").unwrap();
    let mut examples = 0;
    for page in pages() {
        for found in block.captures_iter(&read(&page)) {
            let parsed = found[1].parse::<toml::Table>();
            assert!(parsed.is_ok(), "{}: {parsed:?}", page.display());
            examples += 1;
        }
    }
    assert!(examples >= 20, "only {examples} examples were found");
}

/// An example is a site's file if the text before it ends in that file's name and a colon. The
/// examples for a user's folder come with their output, and `tests/masks.rs` follows those.
#[test]
fn the_examples_for_the_sites_folder_load() {
    let example = Regex::new(r"(?s)`/etc/maska/([^`\s]+)`:\n\n```toml\n(.*?)```").unwrap();
    let mut examples = 0;
    for page in pages() {
        for found in example.captures_iter(&read(&page)) {
            let library = Library::new();
            library.write("name.txt", "001 ## $a n $b x $c a\n200 #1 $a Cankar\n");
            library.output(&["import", "name.txt"]);
            library.write(&format!("site/{}", &found[1]), &found[2]);
            library.output(&["masks", "lint"]);
            library.output(&["export", "--query", "cankar", "--to-unimarc"]);
            examples += 1;
        }
    }
    assert!(examples >= 8, "only {examples} examples were found");
}
