//! `maska show`.

use crate::common::{Library, sample};

const ORWELL: &str = "001 ## $a n $b x $c a\n200 #1 $a Orwell $b George\n400 #1 $5 f $a Blair $b Eric\n\
                      400 #1 $5 z0 $a Orvel $b Džordž\n";

#[test]
fn references_follow_their_record_unless_they_are_suppressed() {
    let library = Library::new();
    let display = "Orwell, George\n  < Blair, Eric (real name)\n  < Orvel, Džordž\n";
    assert_eq!(library.run_with_input(&["show", "-"], ORWELL).out, display);
    assert_eq!(
        library.run_with_input(&["show", "-", "--references"], ORWELL).out,
        format!("{display}\nBlair, Eric\n  See under pseudonym: > Orwell, George\n")
    );
}

#[test]
fn a_long_line_is_wrapped_on_a_terminal_and_not_in_a_pipe() {
    let library = Library::new();
    let note = "pisatelj ".repeat(12) + "in esejist";
    library.write("name.txt", format!("{ORWELL}340 ## $a {note}\n"));
    assert!(library.output(&["show", "name.txt"]).contains(&format!("  {note}\n")));
    library.terminal(&["show", "name.txt"]).wait_for("pisatelj\n  pisatelj");
}

#[test]
fn a_part_finds_its_host_later_in_another_file() {
    let library = Library::new();
    library.write("part.txt", "001 ## $b a $c a\n200 1# $a Esej\n464 #1 $1 5\n");
    library.write("host.txt", "000 ## $x 5\n001 ## $b a $c m\n200 1# $a Zbornik\n");
    assert!(library.output(&["show", "part.txt", "host.txt"]).contains("V: Zbornik"));
}

#[test]
fn what_is_neither_a_file_nor_a_record_is_a_wrong_call() {
    let ran = Library::new().run(&["show", "17"]);
    assert!(ran.status == 2 && ran.err.contains("17") && ran.out.is_empty(), "{ran:?}");
}

/// What the introduction to COMARC/A says of its twelve examples.
#[test]
fn the_manuals_examples_have_their_signs_and_references() {
    let files = ["manual-conor.txt", "manual-two-scripts.txt", "manual-sgc.txt"].map(sample);
    let [Some(conor), Some(scripts), Some(sgc)] = files else { return };
    let shown = Library::new().output(&["show", "--references", &conor, &scripts, &sgc]);
    for generated in [
        "Bureau of Mines. Pittsburgh Research Center\n  > Pittsburgh Research Center\n",
        "\n  << Pittsburgh Mining and Safety Research Center (earlier name)\n",
        "\nBalota, Mate\n  See under real name: > Mirković, Mijo\n",
        "\n  See also under later name: >> Univerza v Ljubljani. Fakulteta za arhitekturo\n",
        "\nФром, Ерих, 1900-1980\n  = Fromm, Erich, 1900-1980\n",
        "\nPtičeslovci\n  > Ornitologi\n",
        "\nZoologi\n  See also under narrower term: >> Ornitologi\n",
        "\nAjar, Émile\n  < Kacew, Romain\n",
    ] {
        assert!(shown.contains(generated), "{generated} is not in\n{shown}");
    }
    for suppressed in ["> Gray", "> Page", "> Ajar", "> Gary"] {
        assert!(!shown.contains(suppressed), "{suppressed} is in\n{shown}");
    }
}
