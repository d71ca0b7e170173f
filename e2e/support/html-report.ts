import { once } from 'node:events'
import { createServer } from 'node:http'
import { chromium } from 'playwright'
import sirv from 'sirv'
import { chromiumPath } from './chromium.ts'

/** Opens a project's HTML report, which is Vitest's UI, at one test, and gives the page to `look`. */
export async function inHtmlReport(project, { fileId, id }, view, look) {
  const server = createServer(sirv(project.path('html'), { dev: true })).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const browser = await chromium.launch({ executablePath: await chromiumPath() })
  try {
    const page = await browser.newPage()
    await page.route(
      (url) => url.hostname !== '127.0.0.1',
      (route) => route.abort(),
    )
    await page.goto(
      `http://127.0.0.1:${server.address().port}/#/?file=${fileId}&test=${id}${view ? `&view=${view}` : ''}`,
    )
    return await look(page)
  } finally {
    await browser.close()
    server.close()
  }
}
