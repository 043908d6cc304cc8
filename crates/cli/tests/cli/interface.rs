//! Help, suggestions, limits, pipes and signals.

use std::{io, process::Stdio, thread, time::Duration};

use serde_json::Value;

use crate::Shell;

#[test]
fn misspellings_get_suggestions() {
    let shell = Shell::new();
    shell.refuse("stmod lenght k", 2, "'length'");
    shell.refuse("stmod chop k -g 'PLS(2,7)' -q 2", 2, "did you mean PSL(2,7)?");
    shell.refuse("stmod chop reguler -g A4 -q 2", 2, "did you mean regular?");
    shell.refuse("stmod chop 'simple(4)' -g A4 -q 4", 2, "1 to 3");
    shell.refuse("stmod chop k -q 2", 2, "-g");
    shell.refuse("stmod tate k -g A4 -q 2 --from 3 --to 1", 2, "above");
    shell.refuse("STMOD_ISA=z80 stmod group -g A4", 2, "STMOD_ISA");
}

#[test]
fn completions_know_the_commands() {
    let shell = Shell::new();
    for name in ["bash", "zsh", "fish"] {
        assert!(
            shell.succeed(&format!("stmod completions {name}")).out.contains("replace-with-inj")
        );
    }
}

#[test]
fn limits_name_their_option() {
    let shell = Shell::new();
    let cases = [
        ("chop regular -g S12 -q 2", "1000000"),
        ("projectives -g A5 -q 2 --max-order 59", "--max-order"),
        ("projectives -g C2^12 -q 2", "--max-sylow-order"),
        ("chop 'regular*regular*regular' -g S5 -q 2", "--max-dimension"),
        ("chop m.json --max-dimension 3", "--max-dimension"),
        ("suspend k -g C2^3 -q 2 -n 30 --max-dimension 100", "--max-dimension"),
        ("chop 'regular*regular' -g S5 -q 251 --max-memory 100M", "--max-memory"),
        ("chop 'omega(k,-9223372036854775808)' -g C2 -q 2", "--max-degree"),
        ("tate k -g C2 -q 2 --from -1000000 --to 0", "--max-degree"),
        ("length k -g C2 -q 2 --range 1000000", "--max-degree"),
        ("chop k -g C2 -q 65537", "65536"),
    ];
    for (arguments, option) in cases {
        shell.refuse(&format!("stmod {arguments}"), 3, option);
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let shell = Shell::new();
    for line in ["stmod convert regular -g S4 -q 2", "stmod chop m.json", "stmod completions bash"]
    {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let output = shell.command(line).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{line}");
    }
}

/// A module of p-rank 3 whose bounds do not meet, so that the search goes on until it is stopped.
const OPEN_PROBLEM: &str = "exec stmod length 'radical(regular)*socle(regular)*sigma(top(regular))*perm' -g C3^3 -q 3 --json";

#[test]
fn a_deadline_covers_the_input_of_every_command() {
    let shell = Shell::new();
    // This pipe never ends, so only the clock can end the command.
    shell.succeed("mkfifo pipe");
    for command in ["chop", "tate --to 1", "verify", "matrix rank"] {
        shell.refuse(&format!("stmod {command} pipe --time-limit 0"), 3, "--time-limit");
    }
    shell.refuse("stmod search -g pipe -q 2 --time-limit 0", 3, "--time-limit");
    assert!(shell.run("stmod chop pipe --time-limit 0 --gap").out.contains("error := "));
    for (command, key) in
        [("length", "exact"), ("cohomology", "proved"), ("generating-number -q 2 -g", "exact")]
    {
        assert_eq!(shell.json(&format!("stmod {command} pipe --time-limit 0"))[key], false);
    }
    let search = shell.json("stmod search -g Q8 -q 2 --trials 1000000000 --time-limit 1");
    assert_eq!(search["complete"], false);
}

#[test]
fn a_deadline_leaves_what_is_known() {
    let answer: Value =
        serde_json::from_str(&Shell::new().succeed(&format!("{OPEN_PROBLEM} --time-limit 0")).out)
            .unwrap();
    assert!(answer["stopped"].as_str().unwrap().contains("--time-limit"), "{answer}");
    assert!(answer["exact"] == false && answer["lower"].is_u64());
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupt_leaves_what_is_known() {
    let shell = Shell::new();
    let mut child = shell
        .command(&format!("{OPEN_PROBLEM} --time-limit 1h"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let is_listening = |id: u32| {
        let threads = std::fs::read_dir(format!("/proc/{id}/task")).unwrap();
        threads.flatten().any(|task| {
            std::fs::read_to_string(task.path().join("comm")).is_ok_and(|name| name == "ctrl-c\n")
        })
    };
    while !is_listening(child.id()) {
        assert!(child.try_wait().unwrap().is_none(), "the search ended by itself");
        thread::sleep(Duration::from_millis(5));
    }
    shell.succeed(&format!("kill -INT {}", child.id()));
    let output = child.wait_with_output().unwrap();
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        output.status.success() && answer["stopped"] == "the search was interrupted",
        "{answer}"
    );
}

#[test]
fn output_follows_links_and_adds_to_open_files() {
    let shell = Shell::new();
    let convert = "stmod convert k -g C2 -q 2 --format json -o";
    shell.succeed(&format!(
        "echo old > log; {convert} /dev/stdout >> log; {convert} /dev/fd/3 3>> log"
    ));
    let log = shell.read("log");
    assert!(log.starts_with("old\n") && log.matches("stmod-module").count() == 2, "{log}");
    shell
        .succeed(&format!("mkdir d; ln -s new d/a; ln -s d/a b; {convert} b; test -L b -a -L d/a"));
    assert!(shell.read("d/new").contains("stmod-module"));
    shell.refuse(&format!("ln -s loop loop; {convert} loop"), 2, "circle");
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_on_the_address_space_is_a_limit_and_no_crash() {
    let line = "ulimit -v 400000; stmod cohomology -g '2^(1+6)+' -q 2 --threads 2";
    let status = Shell::new().command(line).output().unwrap().status;
    assert!(matches!(status.code(), Some(0 | 3)), "{status}");
}
