import pytest


class Operator:
    """Works the realistic run of a user's window."""

    def __init__(self, user):
        self.user, self.tab = user, user.window.tabs.response

    @property
    def view(self):
        return self.tab.run_view

    def tick(self, box):
        box.setFocus()
        self.user.qtbot.keyClick(box, " ")

    def enter(self, **texts):
        for name, text in texts.items():
            self.user.type(self.view.form.fields[name], text)

    def settle(self):
        self.user.settle()
        run = self.view.run
        self.user.qtbot.waitUntil(lambda: bool(run.result or run.errors), timeout=60_000)
        return run.result

    def figure(self, step, name):
        self.settle()
        cell = self.view.table.cells[step, name]
        return cell.text + cell.aside

    def accept(self):
        dialog = self.user.window.commands.trends.dialog
        self.user.qtbot.waitUntil(lambda: not dialog.session.task.busy, timeout=300_000)
        self.user.click(dialog.use_button)
        self.user.window.activateWindow()

    def bump(self, name):
        self.tab.processes[name].trigger()
        self.accept()
        return self.settle()


@pytest.fixture
def operator(user):
    return Operator(user)
