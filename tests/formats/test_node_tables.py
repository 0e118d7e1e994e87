"""A table of nodes, given in place of the table of edges."""

import pytest
from graph_reading import GRAPHS, read, warnings


@pytest.mark.parametrize(
    "text",
    [
        GRAPHS / "gephi-nodes.csv",
        "Id;Label\nann;ann\nbo;bo\ncy;cy\n",
        "name\tgroup\nann\t1\nbo\t1\ncy\t2\n",
        ",id,x,y\n0,1,0.5,2\n1,2,0.1,3\n2,3,0.7,1\n",
        "node,role\nann,chief\nbo,clerk\ncy,clerk\n",
        "Id,Label,timeset\n0,ann,[1]\n1,bo,[1]\n2,cy,[2]\n",
    ],
)
def test_it_gets_one_warning(text, caplog):
    read(text)
    (message,) = warnings(caplog)
    assert "table of nodes" in message


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (GRAPHS / "gephi-nodes.csv", {"columns": "Label,Group"}),
        ("Id,Source,Target,Label\n1,a,b,x\n2,b,c,y\n", {}),
        ("id,parent\n2,1\n3,1\n4,2\n", {}),
        ("id,name,boss\n1,ann,bo\n2,bo,cy\n3,di,cy\n", {}),
        ("name,group\nann,x\nann,y\nbo,x\n", {"header": True}),
    ],
)
def test_edges_get_none(text, settings, caplog):
    read(text, **settings)
    assert not warnings(caplog)
