"""The public transcriptions from which the later formulas come. No original was opened."""

SASSI_EDU = "mohammedbala/sassi-edu"
GEOFOUND = "eng-tools/geofound"
SUBSURFACE = "subsurfaceiodev/subsurfaceio_docs"
OFFSHORE = "samuelakosaonyejekwe/offshoreanalyses"
PYBMODES = "SMI-Lab-Inha/pyBModes"
SAENGINE = "The-Studio-of-Sadiq/SAEngine"
INTERACT = "osiris-aguilar/INTERACT-MDOC"
