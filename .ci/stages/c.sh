# Generated C headers against Rust: under the sanitizers, on a simulated AVR, and for a Cortex-M4.

need_debian clang g++ gcc-avr avr-libc simavr python3
expect_tests test_workspace --test cli c_peer -- --ignored --show-output
