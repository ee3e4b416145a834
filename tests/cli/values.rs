//! `maska values`, and the recipe that it writes.

use crate::common::Library;

fn book(id: usize, script: &str, fields: &str) -> String {
    format!(
        "000 ## $x {id}\n001 ## $a n $b a $c m $d 0 $7 {script}\n200 1# $a Knjiga\n{fields}\n\n"
    )
}

fn library(records: &[String]) -> Library {
    let library = Library::new();
    library.write("records.txt", records.concat());
    library.run(&["import", "records.txt"]);
    library
}

#[test]
fn the_recipe_unifies_whole_values_whatever_they_contain() {
    let right = r#"Založba "A\B" {210a} *"#;
    let publishers = [
        right,
        right,
        "ZALOŽBA\u{a0}'A\\B' 210a",
        "Zal. A.B. (210a)",
        "Založba A B 210a in sinovi",
    ];
    let books = (1..).zip(publishers).map(|(id, it)| book(id, "ba", &format!("210 ## $c {it}")));
    let library = library(&books.collect::<Vec<_>>());
    for file in [&[][..], &["records.txt"]] {
        let run = |arguments: &[&str]| library.output(&[arguments, file].concat());
        let before = run(&["values", "210c"]);
        assert_eq!(before.matches("  ~ ").count(), 2, "{before}");
        library.write("publishers.toml", run(&["values", "210c", "--format", "recipe"]));
        run(&["fix", "--recipe", "publishers.toml", "--apply"]);
        assert_eq!(
            run(&["values", "210c"]),
            format!("      4  {right}\n      1  Založba A B 210a in sinovi\n")
        );
    }
    library.output(&["undo", "last"]);
    assert_eq!(
        library.output(&["values", "210c", "--groups", "--format", "json"]).lines().count(),
        3
    );
}

#[test]
fn linked_text_and_other_formats_are_left_alone() {
    let topic =
        "000 ## $x 1\n001 ## $a n $b x $c j\n152 ## $b sgc\n250 ## $a Fizika $x zgodovina\n\n";
    let library = library(&[
        topic.to_owned(),
        book(2, "ba", "606 ## $3 1 $a Fizika $x zgodovina $x učbeniki $2 SGC"),
        book(3, "ba", "606 ## $a Fizika $x zgodovina"),
    ]);
    assert!(library.output(&["values", "606x"]).contains("2  zgodovina  (linked: 1)"));
    let table = |path: &str, pairs: &str| {
        format!(
            "[[respell]]\nsubfield = '{path}'\nrecords = 'bibliographic'\nvalues = {{ {pairs} }}\n"
        )
    };
    let subdivisions = table("XXXx", "zgodovina = 'Zgodovina', 'učbeniki' = 'Učbeniki'");
    library.write("subjects.toml", table("606a", "Fizika = 'FIZIKA'") + &subdivisions);
    let report = library.output(&["fix", "--recipe", "subjects.toml", "--apply"]);
    assert!(report.contains("text of a linked heading: 1"), "{report}");
    let records = library.output(&["export"]);
    for kept in [
        "250 ## $a Fizika $x zgodovina",
        "$3 1 $a Fizika $x zgodovina $x Učbeniki",
        "$a FIZIKA $x Zgodovina",
    ] {
        assert!(records.contains(kept), "{records}");
    }
}

#[test]
fn a_latin_spelling_is_not_put_into_a_cyrillic_record() {
    let publishers =
        [("ba", "Prosveta"), ("ba", "Prosveta"), ("ca", "ПРОСВЕТА"), ("ba", "ПРОСВЕТА")];
    let books = (1..)
        .zip(publishers)
        .map(|(id, (script, it))| book(id, script, &format!("210 ## $c {it}")));
    let library = library(&books.collect::<Vec<_>>());
    let recipe = library.output(&["values", "210c", "--format", "recipe"]);
    assert!(recipe.contains("\"ПРОСВЕТА\" = \"Просвета\""), "{recipe}");
    library.write("latin.toml", recipe.replace("= \"Просвета\"", "= \"Prosveta\""));
    let ran = library.run(&["fix", "--recipe", "latin.toml", "--apply"]);
    assert!(ran.status == 1 && ran.err.contains("in that script"), "{ran:?}");
    assert_eq!(library.output(&["values", "210c"]), "      3  Prosveta\n      1    ~ ПРОСВЕТА\n");
}

#[test]
fn what_is_no_subfield_is_refused() {
    let library = library(&[book(1, "ba", "999 ## $q x")]);
    assert_eq!(library.output(&["values", "999q"]), "      1  x\n");
    for arguments in [&["210"][..], &["210q"], &["210ac"], &["210c", "--records", "books"]] {
        assert_eq!(library.run(&[&["values"], arguments].concat()).status, 2, "{arguments:?}");
    }
}
