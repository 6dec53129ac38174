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

def loaded?(library)
  require library
  true
rescue LoadError
  false
end

# Facter loads before the request is read, so that the agent can sync plug-ins meanwhile.
require 'facter'
input = $stdin.read
exit if input.empty?
request = JSON.parse(input)
logs = []
# Loading the whole of Puppet takes longer than the core facts, so only modules' facts get it.
has_puppet = request['ruby_facts'] && loaded?('puppet')
if has_puppet
  Puppet.initialize_settings(['--no-manage_internal_file_permissions', *request['settings']])
  Puppet.settings.preferred_run_mode = 'agent'
  Puppet.settings.send(:unsafe_flush_cache)
  environment = Puppet::Node::Environment.remote(request['environment'])
  Puppet.push_context(current_environment: environment, environments: Puppet::Environments::Static.new(environment))
end
Facter.on_message { |level, message| logs << { level: level, message: plain(message) } if %i[warn error fatal].include?(level) }
$LOAD_PATH << request['libdir']
version = loaded?('puppet/version') ? Puppet.version : request['version']
Facter.search(*request['factpath'])
Facter.search_external([request['external']].select { |path| File.directory?(path) })
# The agent's facts are added last, since the first fact that is added fixes where Facter looks.
{ 'puppetversion' => version, **request['added'] }.each { |name, value| Facter.add(name) { setcode { value } } }

facts = request['legacy'] || !Facter.respond_to?(:resolve) ? Facter.to_hash : Facter.resolve('').to_h
answer.puts JSON.generate(puppet: has_puppet, logs: logs)
answer.puts JSON.generate(plain(facts).merge('clientversion' => version, **request['added']), max_nesting: false)
