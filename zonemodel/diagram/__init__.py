"""The one-line diagram: study -> network -> rows -> order -> positions -> scene -> SVG or PNG."""
