/* A disk image: the boot sector, and then the program, which that sector copies to 1 MiB. */

ENTRY(boot)

SECTIONS {
    .boot 0x7C00 : AT(0) { KEEP(*(.boot)) }
    .program 0x100000 : AT(512) {
        program_start = .;
        *(.text .text.* .plt) *(.rodata .rodata.*) *(.data .data.*) *(.got .got.*)
        . = ALIGN(512);
        program_end = .;
    }
    .tdata : { *(.tdata .tdata.*) }
    .tbss : { *(.tbss .tbss.*) }
    /* Bochs starts with its memory zeroed. */
    .bss (NOLOAD) : { *(.bss .bss.*) }
    . = ALIGN(4096) + 4M;
    stack_top = .;

    /DISCARD/ : { *(.eh_frame .eh_frame_hdr .gcc_except_table* .note.* .comment) }
    /* `std` names the C library, but nothing here loads it. */
    /DISCARD/ : { *(.interp .dynamic .dynsym .dynstr .gnu.hash .hash .gnu.version* .rela.* .init_array*) }
}
