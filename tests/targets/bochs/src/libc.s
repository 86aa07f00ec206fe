# What Rust's prebuilt libraries need of a C library to compute.

.text
.globl memcpy, memmove, memset, memcmp, bcmp

memmove:
    cmp %rsi, %rdi
    jbe memcpy
    mov %rdi, %rax
    mov %rdx, %rcx
    lea -1(%rsi,%rdx), %rsi
    lea -1(%rdi,%rdx), %rdi
    std
    rep movsb
    cld
    ret

memcpy:
    mov %rdi, %rax
    mov %rdx, %rcx
    rep movsb
    ret

memset:
    mov %rdi, %r8
    mov %esi, %eax
    mov %rdx, %rcx
    rep stosb
    mov %r8, %rax
    ret

bcmp:
memcmp:
    mov %rdx, %rcx
    xor %eax, %eax              # The flags now say "equal", which stands for a count of zero.
    repe cmpsb
    seta %al
    sbb $0, %eax
    ret
