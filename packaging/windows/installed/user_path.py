"""Change the user's PATH: user_path.py add|remove FOLDER.

The installer cannot do it itself: NSIS cuts texts off at 1024 characters.
"""

import ntpath
import sys


def added(path: str, folder: str) -> str:
    if removed(path, folder) != path:
        return path
    if not path:
        return folder
    return f"{path}{folder};" if path.endswith(";") else f"{path};{folder}"


def removed(path: str, folder: str) -> str:
    return ";".join(entry for entry in path.split(";") if _plain(entry) != _plain(folder))


def _plain(entry: str) -> str:
    return ntpath.normcase(ntpath.expandvars(entry.strip('" '))).rstrip("\\")


if sys.platform == "win32" and __name__ == "__main__":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            before, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            before, kind = "", winreg.REG_EXPAND_SZ
        after = {"add": added, "remove": removed}[sys.argv[1]](before, sys.argv[2])
        if after:
            winreg.SetValueEx(key, "Path", 0, kind, after)
        elif before:
            winreg.DeleteValue(key, "Path")
