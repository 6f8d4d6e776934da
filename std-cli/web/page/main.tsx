import { render } from "preact";
import { attempt } from "./state/notice";
import { keepReading } from "./state/reading";
import { keepStored, restorePlan, restoreWork } from "./state/storage";
import { App } from "./views/App";

restoreWork();
keepReading();
attempt(restorePlan).then(keepStored);
render(<App />, document.getElementById("app") ?? document.body);
