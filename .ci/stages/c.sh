# Generated C headers against Rust: under the sanitizers, on a simulated AVR, and for a Cortex-M4.
# Generated JavaScript too, under Node and Duktape.

need_debian clang g++ gcc-avr avr-libc simavr python3 nodejs duktape
expect_tests test_workspace --test cli c_peer -- --ignored --show-output
