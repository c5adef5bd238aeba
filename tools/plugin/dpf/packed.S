/* The file that pack.c writes, as part of the plug-in. */
    .section .rodata, "a"
    .globl PACKED_STYLES, PACKED_STYLES_END
PACKED_STYLES:
    .incbin STYLES_FILE
PACKED_STYLES_END:
#ifdef __ELF__
    .section .note.GNU-stack, "", %progbits
#endif
