"""What an experimenter does between the dashboard's download and its upload."""

import io
import zipfile

import soundfile


def processed_files(scenes_zip, left_gain=1.0):
    """By name, each scene's front microphones as a stereo WAV file."""
    outputs = {}
    with zipfile.ZipFile(io.BytesIO(scenes_zip)) as archive:
        for name in archive.namelist():
            if name.endswith(".wav"):
                microphones, rate = soundfile.read(io.BytesIO(archive.read(name)))
                ears = microphones[:, [0, microphones.shape[1] // 2]] * [left_gain, 1]
                soundfile.write(file := io.BytesIO(), ears, rate, "FLOAT", format="WAV")
                outputs[name.rpartition("/")[2]] = file.getvalue()
    return outputs


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, file in files.items():
            archive.writestr(f"results/{name}", file)
    return content.getvalue()
