//! `Profile::save`.

use std::path::Path;
use std::{fs, thread};

use crate::training::trained;

fn count_files(folder: impl AsRef<Path>) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn saving_replaces_the_file_or_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wire.json");
    for profile in [trained([1_u8]), trained([2_u8])] {
        profile.save(&path).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), profile.to_json());
    }
    for wrong in [folder.path().join("missing/wire.json"), folder.path().to_owned()] {
        let error = trained([1_u8]).save(&wrong).unwrap_err().to_string();
        assert!(error.starts_with(&format!("cannot write {}: ", wrong.display())), "{error}");
    }
    assert_eq!(count_files(&folder), 1);
}

#[test]
#[cfg_attr(windows, ignore = "Windows may refuse to replace a file that another thread has open")]
fn threads_that_save_to_one_path_all_succeed_and_see_whole_files() {
    let profiles = [1, 5, 25, 125].map(|count| trained((0..count).map(|number: u32| number << 9)));
    let texts = profiles.each_ref().map(|profile| profile.to_json());
    // Each round starts with no file, so that first saves race too.
    for _ in 0..10 {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("wire.json");
        thread::scope(|scope| {
            for profile in &profiles {
                scope.spawn(|| {
                    for _ in 0..4 {
                        profile.save(&path).unwrap();
                        assert!(texts.contains(&fs::read_to_string(&path).unwrap()));
                    }
                });
            }
        });
        assert_eq!(count_files(&folder), 1);
    }
}

#[cfg(unix)]
mod unix {
    use std::env;
    use std::fs::Permissions;
    use std::io::ErrorKind;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    /// The test runs itself again in a process that may write only 512 bytes to a file.
    #[test]
    fn a_save_that_fails_midway_leaves_the_folder_as_it_was() {
        if env::var_os("FILE_SIZE_IS_LIMITED").is_none() {
            let output = Command::new("sh")
                .args(["-c", r#"trap '' XFSZ; ulimit -f 1; exec "$0" a_save_that_fails_midway"#])
                .arg(env::current_exe().unwrap())
                .env("FILE_SIZE_IS_LIMITED", "1")
                .output()
                .unwrap();
            let report = String::from_utf8_lossy(&output.stdout);
            return assert!(report.contains("ok. 1 passed"), "{report}");
        }
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("wire.json");
        let (short, long) = (trained([true]), trained([[0_u8; 16]]));

        assert_eq!(long.save(&path).unwrap_err().kind(), ErrorKind::FileTooLarge);
        assert_eq!(count_files(&folder), 0);

        short.save(&path).unwrap();
        assert_eq!(long.save(&path).unwrap_err().kind(), ErrorKind::FileTooLarge);
        assert_eq!(fs::read_to_string(&path).unwrap(), short.to_json());
        assert_eq!(count_files(&folder), 1);
    }

    #[test]
    fn links_are_kept_even_if_their_file_is_new() {
        let folder = tempfile::tempdir().unwrap();
        let [outer, inner, file, looped] =
            ["outer", "inner", "file", "looped"].map(|name| folder.path().join(name));
        symlink(&inner, &outer).unwrap();
        symlink("file", &inner).unwrap();
        for profile in [trained([1_u8]), trained([2_u8])] {
            profile.save(&outer).unwrap();
            assert_eq!(fs::read_to_string(&file).unwrap(), profile.to_json());
            assert!(outer.is_symlink() && inner.is_symlink());
        }
        symlink("looped", &looped).unwrap();
        assert!(trained([1_u8]).save(&looped).is_err());
    }

    #[test]
    fn a_new_file_has_the_usual_permissions_and_an_old_one_keeps_its_own() {
        let folder = tempfile::tempdir().unwrap();
        let [usual, path] = ["usual", "wire.json"].map(|name| folder.path().join(name));
        let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
        fs::write(&usual, "").unwrap();
        trained([1_u8]).save(&path).unwrap();
        assert_eq!(mode(&path), mode(&usual));

        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        trained([1_u8]).save(&path).unwrap();
        assert_eq!(mode(&path), 0o640);
    }

    #[test]
    fn a_file_with_the_longest_name_can_be_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("w".repeat(255));
        for profile in [trained([1_u8]), trained([2_u8])] {
            profile.save(&path).unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), profile.to_json());
        }
    }
}
