import subprocess
import sys

import pytest

RACE = """
import sys
from concurrent.futures import ThreadPoolExecutor
from PySide6.QtGui import QImage, QImageReader, QImageWriter
from cubictour_app.jobs import Buffer

image = QImage(8, 8, QImage.Format.Format_RGB32)
image.fill(0)

def round_trip():
    written = Buffer()
    assert QImageWriter(written.device, sys.argv[1].encode()).write(image)
    read = Buffer(written.content)
    assert QImageReader(read.device).read() == image
    return read.content

content = round_trip()
job = ThreadPoolExecutor().submit(lambda: [round_trip() for _ in range(1000)])
sys.setswitchinterval(1e-5)
while not job.done():
    QImage.fromData(content)  # with the GIL held, as in painting an icon
job.result()
"""


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_a_job_and_the_window_can_load_images_at_once(kind):
    done = subprocess.run([sys.executable, "-c", RACE, kind], capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
