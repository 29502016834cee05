"""What a reader of one sample's fit should be told. The command, its JSON, Python and the report all take it from here.

Cautions are plain text. They may quote the user's column names, so a page must escape them.
"""
