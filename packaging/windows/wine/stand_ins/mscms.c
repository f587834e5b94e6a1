/* Qt's window plugin imports WcsCreateIccProfile, which Wine lacks. Here no screen has a profile. */

#define NOTHING(name) __declspec(dllexport) void *name(void) { return 0; }

NOTHING(CloseColorProfile)
NOTHING(GetColorProfileFromHandle)
NOTHING(OpenColorProfileW)
NOTHING(WcsCreateIccProfile)
