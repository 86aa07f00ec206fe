//! Which kernels the other tests reach.

use rlpc_runtime::internals::Kernel;

/// CI reads the line that this prints, to see that an emulator ran the kernel it was started for.
#[test]
fn every_kernel_of_this_cpu_is_found() {
    let expected: &[(&str, bool)] = &[
        #[cfg(target_arch = "x86_64")]
        ("AVX-512 VBMI2", is_x86_feature_detected!("avx512vbmi2")),
        #[cfg(target_arch = "x86_64")]
        ("AVX2", is_x86_feature_detected!("avx2")),
        #[cfg(target_arch = "x86_64")]
        ("SSSE3", is_x86_feature_detected!("ssse3")),
        ("simd128", cfg!(all(target_arch = "wasm32", target_feature = "simd128"))),
        ("NEON", cfg!(all(target_arch = "aarch64", target_endian = "little"))),
        ("portable", true),
    ];
    let expected: Vec<&str> = expected.iter().filter(|row| row.1).map(|row| row.0).collect();
    let found: Vec<&str> = Kernel::available().map(Kernel::name).collect();
    print_line(&format!("kernels: {}", found.join(", ")));
    assert_eq!(found, expected);
    assert_eq!(rlpc_runtime::kernel_name(), expected[0]);
}

#[cfg(not(target_os = "unknown"))]
fn print_line(line: &str) {
    println!("{line}");
}

/// Plain WebAssembly has no standard output, so `tests/targets/wasm/run.mjs` supplies this.
#[cfg(target_os = "unknown")]
fn print_line(line: &str) {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        safe fn print_line(start: *const u8, len: usize);
    }
    print_line(line.as_ptr(), line.len());
}
