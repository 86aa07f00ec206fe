//! The macros of C's standard headers that a symbol's constant could be named like.
//!
//! A constant is in capitals and has an underscore, so only such macros are here. They are those of
//! every header of C23, and those that POSIX, Linux and macOS add to `limits.h`.

/// A group of macros: each of its stems, joined by `_` to each of its endings.
type Group = (&'static str, &'static str);

/// The macros of `limits.h` and `stdint.h`.
const LIMITS: &[Group] = &[
    (
        "BOOL CHAR SCHAR UCHAR SHRT USHRT INT UINT LONG ULONG LLONG ULLONG INTMAX UINTMAX INTPTR \
         UINTPTR PTRDIFF SIZE SIG_ATOMIC WCHAR WINT MB_LEN",
        "MIN MAX WIDTH",
    ),
    ("INTMAX UINTMAX", "C"),
    ("CHAR LONG WORD", "BIT"),
    ("BITINT", "MAXWIDTH"),
    // limits.h on POSIX systems
    (
        "AIO AIO_LISTIO AIO_PRIO_DELTA ARG ATEXIT BC_BASE BC_DIM BC_SCALE BC_STRING CHARCLASS_NAME \
         CHILD COLL_WEIGHTS DELAYTIMER EQUIV_CLASS EXPR_NEST GETENTROPY GID HOST_NAME IOV LINE LINK \
         LOGIN_NAME MQ_OPEN MQ_PRIO NAME NGROUPS NSIG OPEN PASS PATH PTHREAD_KEYS PTHREAD_THREADS \
         RE_DUP RTSIG SEM_NSEMS SEM_VALUE SIGQUEUE SIZE_T SSIZE SS_REPL STREAM SYMLINK SYMLOOP \
         TIMER TTY_NAME TZNAME UID ULONG_LONG UQUAD XATTR_LIST XATTR_NAME XATTR_SIZE",
        "MAX",
    ),
    ("LONG_LONG OFF QUAD", "MIN MAX"),
    ("MAX", "CANON INPUT"),
    ("NL", "ARGMAX LANGMAX MSGMAX NMAX SETMAX TEXTMAX"),
    ("PAGE", "SIZE"),
    ("PIPE", "BUF"),
    (
        "POSIX",
        "ALLOC_SIZE_MIN REC_INCR_XFER_SIZE REC_MAX_XFER_SIZE REC_MIN_XFER_SIZE REC_XFER_ALIGN",
    ),
    ("PTHREAD", "DESTRUCTOR_ITERATIONS STACK_MIN"),
];

/// The macros of the other headers.
const OTHERS: &[Group] = &[
    // float.h
    (
        "FLT DBL LDBL DEC32 DEC64 DEC128",
        "DECIMAL_DIG DIG EPSILON HAS_SUBNORM IS_IEC_60559 MANT_DIG MAX MAX_10_EXP MAX_EXP MIN \
         MIN_10_EXP MIN_EXP NORM_MAX SNAN TRUE_MIN",
    ),
    ("FLT", "EVAL_METHOD RADIX ROUNDS"),
    ("DEC", "EVAL_METHOD INFINITY NAN"),
    ("DECIMAL", "DIG"),
    // fenv.h and math.h
    ("FE", "ALL_EXCEPT DFL_ENV DFL_MODE DIVBYZERO DYNAMIC INEXACT INVALID OVERFLOW UNDERFLOW"),
    ("FE FE_DEC FP_INT", "DOWNWARD TONEAREST TONEARESTFROMZERO TOWARDZERO UPWARD"),
    (
        "FP",
        "FAST_FMA FAST_FMAF FAST_FMAL ILOGB0 ILOGBNAN INFINITE LLOGB0 LLOGBNAN NAN NORMAL \
         SUBNORMAL ZERO",
    ),
    ("HUGE", "VAL VALF VALL"),
    ("MATH", "ERREXCEPT ERRNO"),
    // locale.h, with the categories that POSIX and glibc add
    (
        "LC",
        "ADDRESS ALL COLLATE CTYPE IDENTIFICATION MEASUREMENT MESSAGES MONETARY NAME NUMERIC \
         PAPER TELEPHONE TIME",
    ),
    // signal.h
    ("SIG", "DFL ERR IGN"),
    // stdatomic.h and threads.h
    (
        "ATOMIC",
        "BOOL_LOCK_FREE CHAR_LOCK_FREE CHAR8_T_LOCK_FREE CHAR16_T_LOCK_FREE CHAR32_T_LOCK_FREE \
         WCHAR_T_LOCK_FREE SHORT_LOCK_FREE INT_LOCK_FREE LONG_LOCK_FREE LLONG_LOCK_FREE \
         POINTER_LOCK_FREE FLAG_INIT VAR_INIT",
    ),
    ("ONCE", "FLAG_INIT"),
    ("TSS", "DTOR_ITERATIONS"),
    // stdio.h and stdlib.h
    ("FILENAME FOPEN MB_CUR RAND TMP", "MAX"),
    ("SEEK", "CUR END SET"),
    ("EXIT", "FAILURE SUCCESS"),
    // time.h
    ("CLOCKS", "PER_SEC"),
    ("TIME", "ACTIVE MONOTONIC THREAD_ACTIVE UTC"),
];

/// Whether `limits.h` or `stdint.h` may define `name`.
pub(super) fn is_limit(name: &str) -> bool {
    is_for_sized_integer(name) || is_in(LIMITS, name)
}

/// Whether another standard header may define `name`.
pub(super) fn is_in_another_header(name: &str) -> bool {
    is_in(OTHERS, name)
}

fn is_in(groups: &[Group], name: &str) -> bool {
    groups.iter().any(|(stems, endings)| {
        let mut rests =
            stems.split(' ').filter_map(|stem| name.strip_prefix(stem)?.strip_prefix('_'));
        rests.any(|rest| endings.split(' ').any(|ending| ending == rest))
    })
}

/// Whether `name` is like `INT8_C` or `UINT_FAST16_MAX`. A compiler may offer any width.
fn is_for_sized_integer(name: &str) -> bool {
    let Some((stem, ending)) = name.rsplit_once('_') else { return false };
    let ty = stem.trim_end_matches(|character: char| character.is_ascii_digit());
    ty != stem
        && matches!(ty.strip_prefix('U').unwrap_or(ty), "INT" | "INT_FAST" | "INT_LEAST")
        && matches!(ending, "MIN" | "MAX" | "WIDTH" | "C")
}
