/* Runs `python -I -B -m launched ARGUMENTS` inside this process. With no child process, the taskbar
   and the firewall name Restwell, and Ctrl-C, the streams and the exit status need no passing on. */

#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

#ifdef WINDOWED
#define DEPTH 1 /* Restwell.exe */
#else
#define DEPTH 2 /* bin\restwell.exe */
#endif
#define LONGEST_PATH 32768

int _dowildcard = 0; /* Restwell expands patterns itself */

/* Windows words the cause, in the user's language. */
static int fail(const wchar_t *path)
{
    static wchar_t cause[512], text[LONGEST_PATH + 600];
    FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                   GetLastError(), 0, cause, ARRAYSIZE(cause), NULL);
    wcscat(wcscat(wcscpy(text, path), L"\n"), cause);
#ifdef WINDOWED
    MessageBoxW(NULL, text, L"Restwell", MB_ICONERROR);
#else
    DWORD written;
    if (!WriteConsoleW(GetStdHandle(STD_ERROR_HANDLE), text, wcslen(text), &written, NULL))
        fputws(text, stderr);
#endif
    return 1;
}

int wmain(int count, wchar_t **given)
{
    static wchar_t path[LONGEST_PATH + 64];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH))
        return fail(given[0]);
    for (int level = 0; level < DEPTH; level++) {
        wchar_t *last = wcsrchr(path, L'\\');
        if (last)
            *last = 0;
    }
    AddDllDirectory(path); /* extension modules find the Visual C++ runtime there */
    wcscat(path, L"\\" PYTHON_DLL);

    HMODULE python = LoadLibraryExW(
        path, NULL, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    FARPROC py_main = python ? GetProcAddress(python, "Py_Main") : NULL;
    if (!py_main)
        return fail(path);

    wchar_t *first[] = {given[0], L"-I", L"-B", L"-m", L"launched"};
    wchar_t **arguments = calloc(ARRAYSIZE(first) + count, sizeof *arguments);
    if (!arguments)
        return fail(path);
    memcpy(arguments, first, sizeof first);
    memcpy(arguments + ARRAYSIZE(first), given + 1, (count - 1) * sizeof *given);
    return ((int (*)(int, wchar_t **))py_main)(ARRAYSIZE(first) + count - 1, arguments);
}
