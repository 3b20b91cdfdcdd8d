# A generator for gyp that prints the extra options which Visual Studio's tools would be given.
from gyp.generator.msvs import *


def GenerateOutput(target_list, target_dicts, data, params):
    settings = target_dicts[target_list[0]]["configurations"]["Release"]["msvs_settings"]
    for tool in ("VCCLCompilerTool", "VCLinkerTool"):
        print(*settings[tool].get("AdditionalOptions", []))
