//! A command that is interrupted.

use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Child;

use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t};

use crate::folder::Folder;

fn names(folder: &Folder) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Starts a render that treats a hangup as given, and returns once its files are half written.
#[expect(unsafe_code, reason = "signals are a C interface")]
fn long_render(folder: &Folder, hangup: sighandler_t) -> Child {
    folder.write("song", "s('hh*16').room(1)");
    folder.write("song.wav", "earlier");
    let mut command = folder.command("render song --cycles 4000 --wav song.wav --midi song.mid");
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::signal(SIGINT, SIG_DFL);
            libc::signal(SIGHUP, hangup);
            Ok(())
        })
    };
    let mut render = command.spawn().unwrap();
    while names(folder).iter().filter(|name| name.ends_with(".part")).count() < 2 {
        assert_eq!(render.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    render
}

#[expect(unsafe_code, reason = "signals are a C interface")]
fn send(render: &Child, signal: c_int) {
    // SAFETY: the process is this test's own child.
    assert_eq!(unsafe { libc::kill(render.id() as _, signal) }, 0);
}

#[test]
fn an_interrupted_render_leaves_no_half_written_file_and_dies_of_the_signal() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        let folder = Folder::new();
        let mut render = long_render(&folder, SIG_DFL);
        send(&render, signal);
        assert_eq!(render.wait().unwrap().signal(), Some(signal));
        assert_eq!(names(&folder), ["song", "song.wav"]);
        assert_eq!(folder.read("song.wav"), b"earlier");
    }
}

#[test]
fn under_nohup_a_hangup_does_not_end_a_render() {
    let folder = Folder::new();
    let mut render = long_render(&folder, SIG_IGN);
    send(&render, SIGHUP);
    send(&render, SIGTERM);
    assert_eq!(render.wait().unwrap().signal(), Some(SIGTERM));
}
