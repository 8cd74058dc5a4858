namespace SegmentRobot.Avr.Images;

/// <summary>The commands of STK500v1 that the bootloader knows. docs/firmware.md gives their arguments.</summary>
internal enum Stk500Command : byte
{
    GetSync = 0x30,
    GetParameter = 0x41,
    SetDevice = 0x42,
    SetDeviceExtended = 0x45,
    EnterProgramming = 0x50,
    LeaveProgramming = 0x51,
    LoadAddress = 0x55,
    Universal = 0x56,
    ProgramPage = 0x64,
    ReadPage = 0x74,
    ReadSignature = 0x75,
}

/// <summary>A command is its code, its arguments and EndOfCommand. A reply is InSync, data, Ok or Failed.</summary>
internal static class Stk500
{
    public const byte EndOfCommand = 0x20;
    public const byte InSync = 0x14;
    public const byte Ok = 0x10;
    public const byte Failed = 0x11;

    /// <summary>Names the flash as the memory of a page command.</summary>
    public const byte Flash = (byte)'F';

    public const byte MajorVersionParameter = 0x81;
    public const byte MinorVersionParameter = 0x82;

    /// <summary>The longest pause within a command. A USB adapter may hold bytes back for 16 ms.</summary>
    public const int PauseMilliseconds = 50;

    /// <summary>How long a bootloader that was asked for waits for each command: time to start avrdude.</summary>
    public const int WaitSeconds = 10;
}
