#!/usr/bin/python3
"""Cargo's runner: boots a program on an emulated Cortex-M4, and reports its outcome and stack."""

import struct
import subprocess
import sys
import tempfile

from unicorn import UC_ARCH_ARM, UC_HOOK_INTR, UC_MODE_MCLASS, UC_MODE_THUMB, Uc
from unicorn.arm_const import UC_ARM_REG_R0, UC_ARM_REG_R1, UC_ARM_REG_SP, UC_CPU_ARM_CORTEX_M4

FLASH, FLASH_SIZE, RAM, RAM_SIZE = 0x0800_0000, 64 << 10, 0x2000_0000, 16 << 10  # As in link.ld.
SYS_EXIT, APPLICATION_EXIT = 0x18, 0x2_0026
UART = 0x4000_0000  # As in src/lib.rs.
UNTOUCHED = b"\xa5"

with tempfile.NamedTemporaryFile() as file:
    subprocess.run(["objcopy", "-Ielf32-little", "-Obinary", sys.argv[1], file.name], check=True)
    with open(file.name, "rb") as written:
        image = written.read()

cpu = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
cpu.ctl_set_cpu_model(UC_CPU_ARM_CORTEX_M4)
cpu.mem_map(FLASH, FLASH_SIZE)
cpu.mem_write(FLASH, image)
cpu.mem_map(RAM, RAM_SIZE)
cpu.mem_write(RAM, UNTOUCHED * RAM_SIZE)
cpu.mmio_map(UART, 4096, None, None, lambda _cpu, _at, _size, byte, _: sys.stdout.buffer.write(bytes([byte])), None)
cpu.hook_add(UC_HOOK_INTR, lambda *_: cpu.emu_stop())

stack_top, reset = struct.unpack_from("<II", image)
cpu.reg_write(UC_ARM_REG_SP, stack_top)
cpu.emu_start(reset, 0, count=50_000_000)

if (cpu.reg_read(UC_ARM_REG_R0), cpu.reg_read(UC_ARM_REG_R1)) != (SYS_EXIT, APPLICATION_EXIT):
    sys.exit("the program failed")
print(f"the program succeeded; stack: {len(cpu.mem_read(RAM, RAM_SIZE).lstrip(UNTOUCHED))} bytes")
