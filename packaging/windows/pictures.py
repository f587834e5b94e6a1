"""Turn the icon into the forms that Windows takes: pictures.py ICON.png FOLDER. Needs Pillow."""

import sys
from pathlib import Path

from PIL import Image

ICON_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)
SIDE = (328, 628)  # of the first and last page; twice NSIS's size, for dense screens


def draw(source: Path, folder: Path) -> None:
    icon = Image.open(source).convert("RGBA")
    icon.save(folder / "restwell.ico", sizes=[(size, size) for size in ICON_SIZES])
    side = Image.new("RGB", SIDE, icon.convert("RGB").getpixel((icon.width // 4, icon.height // 4)))
    mark = icon.resize((256, 256))
    side.paste(mark, ((SIDE[0] - mark.width) // 2, 96), mark)
    side.save(folder / "side.bmp")


if __name__ == "__main__":
    draw(Path(sys.argv[1]), Path(sys.argv[2]))
