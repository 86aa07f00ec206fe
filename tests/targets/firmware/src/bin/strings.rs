//! Prints each line of the file `$MESSAGES`, which is packed.

#![no_std]
#![no_main]

rlpc::packed_strings! { static MESSAGES = lines(env!("MESSAGES")); }

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    rlpc_firmware::print_all(|index| MESSAGES.get(index))
}
