"""The least yield and tensile strengths, in Pa, of line pipe to API Spec 5L and ISO 3183, in their SI values."""

GRADES = {
    "X42": (290e6, 415e6),
    "X46": (320e6, 435e6),
    "X52": (360e6, 460e6),
    "X56": (390e6, 490e6),
    "X60": (415e6, 520e6),
    "X65": (450e6, 535e6),
    "X70": (485e6, 570e6),
    "X80": (555e6, 625e6),
    "X90": (625e6, 695e6),
    "X100": (690e6, 760e6),
    "X120": (830e6, 915e6),
}
