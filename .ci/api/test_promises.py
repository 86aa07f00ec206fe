"""The comparison must refuse each kind of breaking change, and pass compatible ones."""

import functools
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from promises import promises

# A library, an edit to it, and the claim that the edit breaks, if any.
CASES = [
    ("pub fn f(a: u8) {}", ("pub ", ""), "has this signature"),
    ("pub fn f(a: u8) {}", ("u8", "u16"), "has this signature"),
    ("pub fn f<T>(a: T) {}", ("<T>", "<T: Copy>"), "has this signature"),
    ("pub fn f(a: u8) {}", ("a:", "b:"), None),
    ("pub fn f() {}", ("fn", "const fn"), None),
    ("pub const fn f() {}", ("const ", ""), "is const"),
    ("pub struct S { pub a: u8 }", ("u8", "u8, b: u8"), "has exactly these members"),
    ("pub struct S { a: u8 }", ("u8", "u8, b: u8"), None),
    ("pub struct S { a: u8 }", ("u8", "*const u8"), "has this impl of Send"),
    ("#[derive(Clone)] pub struct S;", ("Clone", "Debug"), "has this impl of Clone"),
    ("pub enum E { A }", ("A", "A, B"), "has exactly these members"),
    ("#[non_exhaustive] pub enum E { A }", ("A", "A, B"), None),
    ("#[non_exhaustive] pub enum E { A }", ("A", "B, A"), "casts to this number"),
    ("pub trait T { }", ("{", "{ fn f(&self);"), "asks implementors for exactly this"),
    ("pub trait T { }", ("{", "{ fn f(&self) {}"), None),
    ("pub trait T { }", ("{", "{ fn f<A>(&self) {}"), "is dyn compatible"),
    ("pub trait T: a::Seal { /**/ } mod a { pub trait Seal {} }", ("/**/", "fn f(&self);"), None),
    ("mod old { pub struct S; } pub use old::S; pub fn f(s: old::S) {}", ("old", "new"), None),
]


@functools.cache
def read(source):
    with tempfile.TemporaryDirectory() as folder:
        command = "rustdoc - --crate-name a --crate-type lib --edition 2024 -Zunstable-options --output-format json"
        environment = os.environ | {"RUSTC_BOOTSTRAP": "1"}
        subprocess.run([*command.split(), "--out-dir", folder], input=source, env=environment, text=True, check=True)
        crate = json.loads(Path(folder, "a.json").read_bytes())
    return promises("a", {"a"}, lambda _: crate)


class Edits(unittest.TestCase):
    def test_only_breaking_edits_break_a_promise(self):
        for source, edit, expected in CASES:
            with self.subTest(source=source, edit=edit):
                broken = {claim for _, claim, _ in read(source) - read(source.replace(*edit))}
                if expected is None:
                    self.assertEqual(broken, set())
                else:
                    self.assertIn(expected, broken)
