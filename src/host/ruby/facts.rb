# Prints this host's facts as Puppet's agent gathers them: one line of JSON about the attempt, then one of facts.
require 'json'

# Nothing that a fact prints may pass for the answer.
answer = $stdout.dup
$stdout.reopen($stderr)

def plain(value)
  case value
  when Hash then value.to_h { |name, member| [plain(name), plain(member)] }
  when Array then value.map { |item| plain(item) }
  when Numeric, true, false then value.is_a?(Float) && !value.finite? ? value.to_s : value
  else value.to_s.dup.force_encoding('UTF-8').scrub
  end
end

require 'facter'
require_relative 'facter-repeats'
require_relative 'lazy-puppet'
require_relative 'stdlib-facts'
logs = []
listen = lambda do
  Facter.on_message { |level, message| logs << { level: level, message: plain(message) } if %i[warn error fatal].include?(level) }
end
listen.call
# The core facts need no plug-ins, so they are read while the agent syncs those.
FacterRepeats.read_core_facts
puppet = LazyPuppet.installed

request = JSON.parse($stdin.read)
$LOAD_PATH << request['libdir']
version = puppet ? puppet.version : request['version']
Facter.search(*request['factpath'])
Facter.search_external([request['external']].select { |path| File.directory?(path) })
# The agent's facts are added last, since the first fact that is added fixes where Facter looks.
{ 'puppetversion' => version, **request['added'] }.each { |name, value| Facter.add(name) { setcode { value } } }
if puppet
  LazyPuppet.when_needed do
    Puppet.initialize_settings(['--no-manage_internal_file_permissions', *request['settings']])
    Puppet.settings.preferred_run_mode = 'agent'
    Puppet.settings.send(:unsafe_flush_cache)
    environment = Puppet::Node::Environment.remote(request['environment'])
    Puppet.push_context(current_environment: environment, environments: Puppet::Environments::Static.new(environment))
    # Puppet has taken Facter's messages for itself.
    listen.call
  end
  StdlibFacts.stand_in(version: version, library: puppet.directory, settings: request['known_settings'])
  # Facts keep their helpers in directories beside them, such as facter/util.
  helpers = request['factpath'].flat_map { |path| Dir.glob('*/**/*.rb', base: path).map { |name| "#{path}/#{name}" } }
  LazyPuppet.start_if_needed_by(*helpers)
end

facts = request['legacy'] || !Facter.respond_to?(:resolve) ? Facter.to_hash : Facter.resolve('').to_h
answer.puts JSON.generate(puppet: !puppet.nil?, logs: logs.uniq)
answer.puts JSON.generate(plain(facts).merge('clientversion' => version, **request['added']), max_nesting: false)
