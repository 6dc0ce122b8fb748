"""Works out what a test's stored panel logs show. It saves nothing: `panel_input` does. Start at `panel_log`.

`vocabulary`, `columns` and `log_detection` describe exports. They are here because the importer needs them too.
"""
