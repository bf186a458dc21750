from docs.build_workbook import PAGE, refilled, tables


def test_the_reference_page_is_up_to_date():
    page = PAGE.read_text(encoding="utf-8")
    assert page == refilled(page), "run: python -m docs.build_workbook"
    assert [name for name, table in tables().items() if table not in page] == []
